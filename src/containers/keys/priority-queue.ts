import { HEAP_KEY_STRIDE, partialSort } from "../../algorithms/heaps/heap-keys.js";
import { checkFunction, refuse } from "../../base/arguments.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { ContainerMembership } from "../common/context.js";
import type { KeyedStructure } from "../common/structure.js";
import { KeySource, type KeyInput, type KeyOf } from "./key-source.js";

/** A container's copies of its priorities. */
export class Priorities {
  /** Each member's priority and turn. Turns break ties, first come first served. */
  readonly heapKeys: Float64Array;
  /** Each entity's staged priority; in slot 0, the limit of a drain. */
  readonly staged: Float64Array;
  nextTurn = 0;
  readonly source: KeySource;

  /** Checks the `priority` option, and adds what it reads to `reads`. */
  constructor(
    { core, label }: ContainerMembership,
    priority: KeyOf<number> | undefined,
    reads: KeyInput[],
  ) {
    const source = (this.source = new KeySource(core, `The priority of ${label}`, priority, reads));
    if (priority === undefined || !(source.isNumeric || source.isFunction)) {
      refuse(source.what, "a column of numbers, or a function", source.field?.label ?? priority);
    }
    this.heapKeys = new Float64Array((core.capacity + 1) * HEAP_KEY_STRIDE);
    this.staged = new Float64Array(core.capacity + 1);
  }

  stage(entity: Entity): void {
    this.source.readNumber(entity, this.staged, entity);
  }

  stageLimit(limit: number): void {
    this.source.probeNumber(limit, this.staged, 0);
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

  /** `stage` and `commit` in one, for a non-member. */
  stageAndCommit(entity: Entity): void {
    const { heapKeys } = this;
    this.source.readNumber(entity, heapKeys, entity << 1);
    heapKeys[(entity << 1) | 1] = this.nextTurn++;
  }

  requeue(entity: Entity): void {
    this.heapKeys[2 * entity + 1] = this.nextTurn++;
  }

  turnOf(entity: Entity): number {
    return this.heapKeys[2 * entity + 1];
  }

  transferState(stream: StateStream): void {
    stream.array(this.heapKeys, HEAP_KEY_STRIDE * stream.rows);
    // It may outgrow 32 bits.
    this.nextTurn = stream.reference(this.nextTurn);
  }

  /** Whether a member's priority is at most the staged limit. */
  isDue(entity: Entity): boolean {
    return this.heapKeys[2 * entity] <= this.staged[0];
  }
}

/** The structure of a priority queue. */
export interface PriorityStructure extends KeyedStructure {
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
  internals: ContainerInternals<PriorityStructure>,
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
      if (internals.fastPath.canErase(top)) {
        structure.unlink(top);
        internals.fastPath.finishErase(top);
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
  internals: ContainerInternals<PriorityStructure>,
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
