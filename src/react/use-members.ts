import { useMemo } from "react";
import { checkCount, checkOptions, refuse } from "../base/arguments.js";
import { Container } from "../containers/common/container.js";
import { ForwardList } from "../containers/list/forward-list.js";
import { Relation } from "../containers/relation/relation.js";
import type { Core } from "../world/core.js";
import { NONE, type Entity, type Handle } from "../world/entities/entity.js";
import type { Membership } from "../world/membership/membership.js";
import { checkOwn, clauseOf } from "../world/membership/terms.js";
import { pin, usePoller, usePolledValue } from "./provider.js";
import { StableList } from "./stable-values.js";

/** The options of `useMembers`. */
export interface MembersOptions {
  /** The most to list. Watching costs O(those listed), so give one for a large container. */
  readonly limit?: number | undefined;
  /** Starts from the last member. */
  readonly reversed?: boolean | undefined;
}

/** The options of `useMembers` for a relation. */
export interface RelationMembersOptions extends MembersOptions {
  /** Whose members to list. It is pinned, as the entity of `useComponent` is. */
  readonly target: Entity | Handle;
}

/** A container's members, in its order. It is the same frozen array until they or their order change. */
export function useMembers(container: Container, options?: MembersOptions): readonly Entity[];
export function useMembers(relation: Relation, options: RelationMembersOptions): readonly Entity[];
export function useMembers(
  source: Container | Relation,
  options: Partial<RelationMembersOptions> = {},
): readonly Entity[] {
  const poller = usePoller("useMembers");
  const { core } = poller;
  checkArguments(core, source, options);
  const { limit = Infinity, reversed = false, target = NONE } = options;
  // Apart from the rest, so that a new limit does not pin the target anew.
  const owner = useMemo(() => pin(core.entities, target, "useMembers"), [core, target]);
  const read = useMemo(() => {
    const stable = new StableList(core.entities);
    const found: Entity[] = [];
    return () => stable.update(found, listMembers(source, owner(), limit, reversed, found));
  }, [core, source, owner, limit, reversed]);
  return usePolledValue(poller, read);
}

function checkArguments(
  core: Core,
  source: unknown,
  options: Partial<RelationMembersOptions>,
): void {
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

/** Writes members to `out`, and counts them. It follows links, since a safe walk holds the world. */
function listMembers(
  source: Container | Relation,
  target: Entity,
  limit: number,
  reversed: boolean,
  out: Entity[],
): number {
  let count = 0;
  if (reversed && source instanceof ForwardList) {
    // Its `prev` is a search, so go forwards and fill from the end.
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
