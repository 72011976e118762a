/**
 * What `Heap` and `Treap` share as priority queues: their copies of the priorities, and `drain`.
 */
import { HEAP_KEY_STRIDE, partialSort } from "../../algorithms/heaps/heap-keys.js";
import { checkFunction, refuse } from "../../base/arguments.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { ContainerSetup } from "../common/container.js";
import type { KeyedStructure } from "../common/structure.js";
import { KeySource, type KeyOf } from "./key-source.js";

/**
 * A container's copies of its members' priorities. As with `Keys`, `stage` reads one and may throw,
 * and `commit` puts it in use. Each member also has a turn, from a counter that only rises. Of two
 * members with equal priorities, the one with the earlier turn comes out first.
 */
export class Priorities {
  /** Each member's priority, followed by its turn. */
  readonly heapKeys: Float64Array;
  /** Each entity's staged priority. Item 0 is the limit of the drain in progress. */
  readonly staged: Float64Array;
  nextTurn = 0;
  readonly source: KeySource;

  /** Checks the `priority` option, and adds what it reads to the setup's `inputs`. */
  constructor(setup: ContainerSetup, priority: KeyOf<number> | undefined) {
    const { core, label } = setup;
    const source = (this.source = new KeySource(setup, `The priority of ${label}`, priority));
    if (priority === undefined || !(source.isNumeric || source.isFunction)) {
      refuse(source.what, "a column of numbers, or a function", source.field?.label ?? priority);
    }
    this.heapKeys = new Float64Array((core.capacity + 1) * HEAP_KEY_STRIDE);
    this.staged = new Float64Array(core.capacity + 1);
  }

  stage(entity: Entity): void {
    this.source.readNumber(entity, this.staged, entity);
  }

  /** Whether a member's staged priority differs from the one that it has. */
  hasChanged(entity: Entity): boolean {
    return this.staged[entity] !== this.heapKeys[2 * entity];
  }

  /** Gives an entity its staged priority, and the last turn among its equals. */
  commit(entity: Entity): void {
    this.heapKeys[2 * entity] = this.staged[entity];
    this.requeue(entity);
  }

  /** Does `stage` and `commit` in one step, which is quicker. It is only for a non-member. */
  stageAndCommit(entity: Entity): void {
    const { heapKeys } = this;
    this.source.readNumber(entity, heapKeys, entity << 1);
    heapKeys[(entity << 1) | 1] = this.nextTurn++;
  }

  /** Gives a member the next turn, which puts it last among those of its priority. */
  requeue(entity: Entity): void {
    this.heapKeys[2 * entity + 1] = this.nextTurn++;
  }

  turnOf(entity: Entity): number {
    return this.heapKeys[2 * entity + 1];
  }

  transferState(stream: StateStream): void {
    stream.array(this.heapKeys, HEAP_KEY_STRIDE * stream.rows);
    // The counter may outgrow the 32 bits of `stream.integer`.
    this.nextTurn = stream.reference(this.nextTurn);
  }

  /** Whether a member's priority is at most the staged limit. */
  isDue(entity: Entity): boolean {
    return this.heapKeys[2 * entity] <= this.staged[0];
  }
}

/**
 * The structure of a priority queue. A member is due if its priority is at most the staged limit.
 */
export interface PriorityStructure extends KeyedStructure {
  readonly priorities: Priorities;
  /** The member on top if it is due, and otherwise `NONE`. */
  topIfDue(): Entity;
  /**
   * Writes the members that are due to `out` from `offset`, in any order. Returns the index after
   * the last.
   */
  collectDue(out: Int32Array, offset: number): number;
  /** Puts a member last among those of its priority. */
  requeue(entity: Entity): void;
}

type QueueInternals = ContainerInternals<PriorityStructure>;

/**
 * Pops and disposes of the members whose priority is at most `limit`, and counts them. A member
 * that `dispose` inserts, or gives a new priority, waits for the next drain, so that this one must
 * end.
 */
export function drain(queue: QueueInternals, limit: number, dispose: EntityCallback): number {
  checkFunction("A disposer", dispose);
  const { structure, core } = queue;
  const { priorities } = structure;
  const { nextTurn } = priorities;
  priorities.source.probeNumber(limit, priorities.staged, 0);
  const rounded = priorities.staged[0];
  let count = 0;
  // eslint-disable-next-line no-restricted-syntax -- A scoped call would box the limit.
  core.entities.hold();
  try {
    for (;;) {
      // The limit is staged again each time, since `dispose` may have drained to another one.
      priorities.staged[0] = rounded;
      const top = structure.topIfDue();
      if (top === NONE) return count;
      const mustWait = priorities.nextTurn !== nextTurn && priorities.turnOf(top) >= nextTurn;
      if (mustWait) return count + core.stack.scoped(drainRest, queue, nextTurn, dispose);
      if (queue.fastPath.canErase(top)) {
        structure.unlink(top);
        queue.fastPath.finishErase(top);
        dispose(top);
      } else queue.disposeMember(top, dispose);
      count++;
    }
  } finally {
    core.entities.endHold();
  }
}

/**
 * Finishes a drain when the member on top must wait, and so hides the others that are due. It lists
 * and sorts those, and disposes of the ones whose turn is before `nextTurn`.
 */
function drainRest(
  base: number,
  queue: QueueInternals,
  nextTurn: number,
  dispose: EntityCallback,
): number {
  const { structure, membership } = queue;
  const { priorities } = structure;
  const { stack } = queue.core;
  const end = structure.collectDue(stack.reserve(membership.size), base);
  stack.top += end - base;
  partialSort(priorities.heapKeys, stack.items, base, end, end - base);
  let count = 0;
  for (let i = base; i < end; i++) {
    const e = stack.items[i];
    const isDue = membership.has(e) && priorities.turnOf(e) < nextTurn;
    if (isDue && queue.eraseAndDispose(e, dispose)) count++;
  }
  return count;
}
