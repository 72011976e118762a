/**
 * Links entities into containers during a restore or a load. These links are quiet: no observer or
 * other container hears of them, and the profiler does not count them.
 */
import { NONE, type Entity } from "../world/entities/entity.js";
import type { ContainerWatcher, Participant } from "../world/membership/membership.js";

/** Links a non-member, or throws if the container refuses it. */
export function linkQuietly(container: Participant, entity: Entity, place: number = NONE): void {
  container.prepare(entity, place);
  linkPrepared(container, entity);
}

/** Links the entity that the container last prepared. */
export function linkPrepared(container: Participant, entity: Entity): void {
  const { links } = container.membership;
  container.link(entity);
  container.membership.links = links;
  container.membership.add(entity);
}

/**
 * Gives a `where` container the matching entities that it lacks, looking at those in `among` or
 * else at all. Whatever the container throws to refuse one is kept in `errors`.
 */
export function linkMatches(
  { filter, container, isEager }: ContainerWatcher,
  errors: { keep(error: unknown, entity: Entity): void },
  among?: Int32Array,
): void {
  if (!isEager) return;
  const count = among?.length ?? container.membership.core.entities.highest;
  for (let i = 0; i < count; i++) {
    const e = among === undefined ? i + 1 : among[i];
    if (container.membership.has(e) || !filter.test(e)) continue;
    try {
      linkQuietly(container, e);
    } catch (error) {
      errors.keep(error, e);
    }
  }
}
