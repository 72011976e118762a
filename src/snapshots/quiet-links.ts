import { NONE, type Entity } from "../world/entities/entity.js";
import type { ContainerWatcher, Participant } from "../world/membership/membership.js";

/** Links a non-member, or throws, and tells neither observers nor other containers. */
export function linkQuietly(index: Participant, entity: Entity, place: number = NONE): void {
  index.prepare(entity, place);
  linkPrepared(index, entity);
}

/** `linkQuietly`, for the entity that was last prepared. */
export function linkPrepared(index: Participant, entity: Entity): void {
  const { links } = index.membership;
  index.link(entity);
  index.membership.links = links;
  index.membership.add(entity);
}

/** Gives a `where` container the matches that it lacks, among all or some. Refusals go to `errors`. */
export function linkMatches(
  { filter, container, isEager }: ContainerWatcher,
  errors: { keep(error: unknown, entity: Entity): void },
  among?: Int32Array,
): void {
  for (
    let i = 0, count = among?.length ?? container.membership.core.entities.highest;
    isEager && i < count;
    i++
  ) {
    const e = among === undefined ? i + 1 : among[i];
    if (container.membership.has(e) || !filter.test(e)) continue;
    try {
      linkQuietly(container, e);
    } catch (error) {
      errors.keep(error, e);
    }
  }
}
