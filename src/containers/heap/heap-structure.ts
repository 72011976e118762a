import { QuadHeap } from "../../algorithms/heaps/quad-heap.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerMembership } from "../common/context.js";
import { AscendingStructure } from "../common/structure.js";
import type { Priorities, PriorityStructure } from "../keys/priority-queue.js";

/** A heap's members, which it lists in ascending numbers, and their places in it. */
export class HeapStructure extends AscendingStructure implements PriorityStructure {
  readonly savedAs = "heap";
  private readonly heap: QuadHeap;

  constructor(
    private readonly membership: ContainerMembership,
    places: Int32Array,
    readonly priorities: Priorities,
  ) {
    super(membership.core.capacity);
    this.heap = new QuadHeap(places, priorities.heapKeys);
  }

  top(): Entity {
    return this.heap.top();
  }

  topIfDue(): Entity {
    return this.heap.topUpTo(this.priorities.staged);
  }

  collectDue(out: Int32Array, offset: number): number {
    return this.heap.collectUpTo(this.priorities.staged, out, offset);
  }

  requeue(entity: Entity): void {
    this.priorities.requeue(entity);
    this.heap.update(entity);
  }

  prepare(entity: Entity): void {
    this.priorities.stage(entity);
  }

  link(entity: Entity): void {
    this.priorities.commit(entity);
    this.members.add(entity);
    this.heap.link(entity);
  }

  /** `prepare` and `link` in one. */
  linkNow(entity: Entity): void {
    this.priorities.stageAndCommit(entity);
    this.members.add(entity);
    // Without `| 0`, V8 stores it by way of a double. The heap benchmark guards this.
    this.heap.link(entity | 0);
  }

  unlink(entity: Entity): void {
    this.members.delete(entity);
    this.heap.unlink(entity);
  }

  prepareUpdate(entity: Entity): void {
    this.priorities.stage(entity);
  }

  commitUpdate(entity: Entity): void {
    if (!this.priorities.hasChanged(entity)) return;
    this.priorities.commit(entity);
    this.heap.update(entity);
  }

  sync(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.prepareUpdate(e);
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.commitUpdate(e);
  }

  transferState(stream: StateStream): void {
    this.members.transferState(stream, stream.rows);
    this.priorities.transferState(stream);
    this.heap.transferState(stream);
  }

  check(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      if (!this.heap.isSoundAt(e)) broken(this.membership.label, `entity ${e} is out of place`);
    }
  }
}
