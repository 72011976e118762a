import { NONE, type Entity } from "../world/entity.js";
import type { DeferredError } from "../world/errors.js";
import type { Follower, Index } from "../world/roles.js";

/** Links a non-member, or throws, and tells neither observers nor other containers. */
export function linkQuietly(index: Index, entity: Entity, place: number = NONE): void {
  index.prepare(entity, place);
  index.link(entity);
  index.membership.add(entity);
  index.membership.core.journal.record(entity);
}

/** Gives a `where` container the matches that it lacks, but for `absent`. Refusals go to `errors`. */
export function refill(
  { filter, index, isEager }: Follower,
  errors: DeferredError,
  absent?: ReadonlySet<Entity>,
): void {
  for (let e = 1; isEager && e <= filter.core.entities.highest; e++) {
    if (!filter.test(e) || index.membership.has(e) || absent?.has(e) === true) continue;
    try {
      linkQuietly(index, e);
    } catch (error) {
      errors.keep(error);
    }
  }
}
