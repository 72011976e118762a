import type { TreapTree } from "../../algorithms/trees/treap.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerMembership } from "../common/context.js";
import type { Priorities, PriorityStructure } from "../keys/priority-queue.js";
import { OrderedStructure } from "./ordered-structure.js";
import type { SortedLinks } from "./sorted-links.js";

/** An ordered structure whose members have priorities too. */
export class TreapStructure extends OrderedStructure implements PriorityStructure {
  private readonly tree: TreapTree;

  constructor(
    membership: ContainerMembership,
    links: SortedLinks,
    isUnique: boolean,
    readonly priorities: Priorities,
  ) {
    super(membership, links, isUnique);
    this.tree = links.tree as TreapTree;
  }

  top(): Entity {
    return this.tree.top();
  }

  topInRange(low: unknown, high: unknown, matcher: unknown): Entity {
    const first = this.findRange(low, high, matcher);
    return first === NONE ? NONE : this.tree.minBetween(first, this.links.before(this.rangeEnd));
  }

  topIfDue(): Entity {
    const top = this.top();
    return this.priorities.isDue(top) ? top : NONE;
  }

  collectDue(out: Int32Array, offset: number): number {
    return this.tree.collectUpTo(this.priorities.staged, out, offset);
  }

  requeue(entity: Entity): void {
    this.priorities.requeue(entity);
    this.tree.update(entity);
  }

  override link(entity: Entity): void {
    this.priorities.commit(entity);
    super.link(entity);
  }

  override commitUpdate(entity: Entity, walks: Walks): void {
    super.commitUpdate(entity, walks);
    this.commitPriority(entity);
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    this.priorities.transferState(stream);
  }

  protected override stage(entity: Entity): void {
    this.priorities.stage(entity);
    super.stage(entity);
  }

  protected override beforeMoves(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.commitPriority(e);
  }

  private commitPriority(entity: Entity): void {
    if (!this.priorities.hasChanged(entity)) return;
    this.priorities.commit(entity);
    this.tree.update(entity);
  }
}
