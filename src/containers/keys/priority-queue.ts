import { HEAP_KEY_STRIDE } from "../../algorithms/heaps/heap-keys.js";
import { refuse } from "../../base/arguments.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { ContainerMembership } from "../common/context.js";
import { KeySource, type KeyOf } from "./key-source.js";
import type { Read } from "./keyed-container.js";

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
    reads: Read[],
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
  isNew(entity: Entity): boolean {
    return this.staged[entity] !== this.heapKeys[2 * entity];
  }

  /** Gives an entity its staged priority, and the last turn among its equals. */
  commit(entity: Entity): void {
    this.heapKeys[2 * entity] = this.staged[entity];
    this.requeue(entity);
  }

  /** `stage` and `commit` in one, for a non-member. */
  enter(entity: Entity): void {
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
