import type { Ordering } from "../../algorithms/sort.js";
import { Stack } from "../../algorithms/stack.js";
import type { DeferredError } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerInternals } from "./container-internals.js";
import type { Structure } from "./structure.js";

/** What `MemberOrder` needs of a `PriorityStructure`. */
interface QueueLike extends Structure {
  readonly priorities: { turnOf(entity: Entity): number };
  requeue(entity: Entity): void;
}

const isQueue = (structure: Structure): structure is QueueLike => "requeue" in structure;

/** Fills `out` with a container's members, in the order of a walk. */
export function listMembers({ structure }: ContainerInternals, out: Stack): void {
  out.top = 0;
  for (let e = structure.first(NONE); e !== NONE; e = structure.next(e)) out.push(e);
}

/**
 * Records the order of a container's members, so that `cloneFrom` can give the same order to their
 * clones. That includes two orders that a walk may not show: of equal keys in a hash set, and of
 * equal priorities in a priority queue.
 */
export class MemberOrder implements Ordering {
  /** The members, in the order in which to link them. */
  readonly members = new Stack();
  /** The members in the order in which they were queued, if both containers are priority queues. */
  private readonly byTurn = new Stack();
  private priorities: QueueLike["priorities"] | undefined = undefined;

  /** Records as much of the order of `source` as `target` is able to keep. */
  record(source: ContainerInternals, target: ContainerInternals): void {
    const { structure } = source;
    // Only a target that has look-ups can show the order of equal keys.
    if (structure.listByKey && "find" in target.structure) structure.listByKey(this.members);
    else listMembers(source, this.members);
    this.byTurn.top = 0;
    if (!isQueue(structure) || !isQueue(target.structure)) return;
    this.priorities = structure.priorities;
    listMembers(source, this.byTurn);
    this.byTurn.sort(0, this);
  }

  isBefore(a: Entity, b: Entity): boolean {
    const { priorities } = this;
    return priorities !== undefined && priorities.turnOf(a) < priorities.turnOf(b);
  }

  /**
   * Links `substitute(member)` into `target` for each recorded member, or moves it into order if it
   * is there already. It skips dead entities, and calls `beforeLink` for each of the rest. It keeps
   * whatever is thrown in `errors`, and returns false if the container refused any entity.
   */
  apply(
    target: ContainerInternals,
    substitute: (member: Entity) => Entity,
    errors: DeferredError,
    beforeLink?: (entity: Entity) => void,
  ): boolean {
    const { core, membership, structure } = target;
    const { members, byTurn } = this;
    let isComplete = true;
    for (let i = 0; i < members.top; i++) {
      const e = substitute(members.items[i]);
      // In safe mode a member may not be linked again, so it stays where it is.
      if (!core.entities.isAlive(e) || (membership.blocksDestroy && membership.has(e))) continue;
      try {
        beforeLink?.(e);
        target.place(e, NONE);
      } catch (error) {
        errors.keep(error);
        // If it was an observer that threw, the entity has been linked anyway.
        if (core.entities.isAlive(e) && !membership.has(e)) isComplete = false;
      }
    }
    for (let i = 0; i < byTurn.top && isQueue(structure); i++) {
      const e = substitute(byTurn.items[i]);
      if (membership.has(e)) structure.requeue(e);
    }
    return isComplete;
  }
}
