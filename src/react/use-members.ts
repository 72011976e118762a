/** The hook that lists the members of a container or a relation. */
import { useMemo } from "react";
import { checkCount, checkOptions, refuse } from "../base/arguments.js";
import { Container } from "../containers/common/container.js";
import { ForwardList } from "../containers/list/forward-list.js";
import { Relation } from "../containers/relation/relation.js";
import type { Core } from "../world/core.js";
import { NONE, type Entity, type Handle } from "../world/entities/entity.js";
import type { Membership } from "../world/membership/membership.js";
import { checkOwn, clauseOf } from "../world/membership/terms.js";
import { useEntityResolver, usePoller, usePolledValue } from "./provider.js";
import { StableList } from "./stable-values.js";

/** The options of `useMembers`. */
export interface MembersOptions {
  /**
   * The most members to list. Checking for changes costs O(those listed), so set this for a large
   * container.
   */
  readonly limit?: number | undefined;
  /** Starts from the last member. */
  readonly reversed?: boolean | undefined;
}

/** The options of `useMembers` for a relation. */
export interface RelationMembersOptions extends MembersOptions {
  /**
   * The entity whose members to list. As in `useComponent`, a number keeps meaning the same entity.
   */
  readonly target: Entity | Handle;
}

/** The options of either form of `useMembers`. */
type AnyOptions = Partial<RelationMembersOptions>;

/**
 * A container's members, in its order. It is the same frozen array until they or their order
 * change.
 */
export function useMembers(container: Container, options?: MembersOptions): readonly Entity[];
export function useMembers(relation: Relation, options: RelationMembersOptions): readonly Entity[];
export function useMembers(
  source: Container | Relation,
  options: AnyOptions = {},
): readonly Entity[] {
  const poller = usePoller("useMembers");
  const { core } = poller;
  checkArguments(core, source, options);
  const { limit = Infinity, reversed = false, target = NONE } = options;
  const resolveTarget = useEntityResolver(poller, target, "useMembers");
  const read = useMemo(() => {
    const members = new StableList(core.entities);
    const found: Entity[] = [];
    return () =>
      members.update(found, listMembers(source, resolveTarget(), limit, reversed, found));
  }, [core, source, resolveTarget, limit, reversed]);
  return usePolledValue(poller, read);
}

function checkArguments(core: Core, source: unknown, options: AnyOptions): void {
  const isRelation = source instanceof Relation;
  if (!isRelation && !(source instanceof Container)) {
    refuse("The first argument of useMembers", "a container or a relation", source);
  }
  const membership = clauseOf(source) as Membership;
  checkOwn(core, membership);
  checkOptions("useMembers", options, ["limit", "reversed", ...(isRelation ? ["target"] : [])]);
  const { limit = Infinity, reversed = false, target } = options;
  if (limit !== Infinity) checkCount("The limit of useMembers", limit);
  if (typeof reversed !== "boolean") {
    refuse("The reversed option of useMembers", "true or false", reversed);
  }
  if (isRelation && target === undefined) {
    refuse(`The target for ${membership.label}`, "an entity, a handle or NONE", target);
  }
}

/**
 * Writes members to `out`, and returns how many. It follows the links and does not use `each`,
 * because a walk holds entity numbers back from reuse, and a render must not change the world.
 */
function listMembers(
  source: Container | Relation,
  target: Entity,
  limit: number,
  reversed: boolean,
  out: Entity[],
): number {
  let count = 0;
  if (reversed && source instanceof ForwardList) {
    // A forward list's `prev` is O(n), so this goes forwards and fills `out` from the end.
    const { size } = source;
    count = Math.min(size, limit);
    while (out.length < count) out.push(NONE);
    for (let e = source.first(), i = size - 1; e !== NONE; e = source.next(e), i--) {
      if (i < count) out[i] = e;
    }
  } else if (reversed) {
    for (let e = source.last(target); e !== NONE && count < limit; e = source.prev(e)) {
      out[count++] = e;
    }
  } else {
    for (let e = source.first(target); e !== NONE && count < limit; e = source.next(e)) {
      out[count++] = e;
    }
  }
  return count;
}
