import { partialSort } from "../../algorithms/heaps/heap-keys.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { KeyedStructure } from "../common/structure.js";
import type { Priorities } from "./priority-queue.js";

/** The structure of a priority queue. */
export interface Queue extends KeyedStructure {
  readonly priorities: Priorities;
  /** The top, if its priority is at most the staged limit; else `NONE`. */
  topIfDue(): Entity;
  /** Writes the members that are due to `out` from `offset`, in any order. Returns the end. */
  collectDue(out: Int32Array, offset: number): number;
  /** Puts a member last among those of its priority. */
  requeue(entity: Entity): void;
}

/** Pops and disposes of the members whose priority is at most `limit`, and counts them. */
export function drain(
  internals: ContainerInternals<Queue>,
  limit: number,
  dispose: EntityCallback,
): number {
  checkFunction("A disposer", dispose);
  const { structure, core } = internals;
  const { priorities } = structure;
  const { nextTurn } = priorities;
  priorities.stageLimit(limit);
  const rounded = priorities.staged[0];
  let count = 0;
  core.entities.hold();
  try {
    for (;;) {
      // Each time, since `dispose` may have drained to another limit.
      priorities.staged[0] = rounded;
      const top = structure.topIfDue();
      if (top === NONE) return count;
      const isNewcomer = priorities.nextTurn !== nextTurn && priorities.turnOf(top) >= nextTurn;
      if (isNewcomer) return count + drainBelow(internals, nextTurn, dispose);
      if (internals.fastPath.mayLeave(top)) {
        structure.unlink(top);
        internals.fastPath.leave(top);
        dispose(top);
      } else internals.disposeMember(top, dispose);
      count++;
    }
  } finally {
    core.entities.release();
  }
}

/** Goes on with a drain once a newcomer, which must wait for the next, has come to the top. */
function drainBelow(
  internals: ContainerInternals<Queue>,
  nextTurn: number,
  dispose: EntityCallback,
): number {
  const { structure, membership } = internals;
  const { priorities } = structure;
  const { stack } = internals.core;
  const base = stack.top;
  const end = (stack.top = structure.collectDue(stack.reserve(membership.size), base));
  partialSort(priorities.heapKeys, stack.items, base, end, end - base);
  let count = 0;
  try {
    for (let i = base; i < end; i++) {
      const e = stack.items[i];
      const isDue = membership.has(e) && priorities.turnOf(e) < nextTurn;
      if (isDue && internals.eraseAndDispose(e, dispose)) count++;
    }
  } finally {
    stack.top = base;
  }
  return count;
}
