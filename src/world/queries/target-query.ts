import { GapSet } from "../../algorithms/gap-set.js";
import { ASCENDING } from "../../algorithms/sort.js";
import type { Entity } from "../entities/entity.js";
import type { Filter } from "../membership/filter.js";
import type { Membership } from "../membership/membership.js";
import type { TargetChange } from "../transactions/target-change.js";
import { LazyQuery, type QueryContext } from "./lazy-query.js";
import { Walks, type Walk } from "./walks.js";

/**
 * What the term for one target needs of a relation or a graph. The target `NONE` has no members.
 */
export interface TargetIndex {
  /** The entities that have any target. */
  readonly membership: Membership;
  readonly targetChange: TargetChange;
  /** Whether a member has this target or, while a change to it is being planned, is going to. */
  hasTarget(member: Entity, target: Entity): boolean;
  /** How many members have this target. */
  count(target: Entity): number;
  /** Writes the members that have this target to `out`, in any order. */
  copyMembers(target: Entity, out: Int32Array, offset: number): void;
  /** Links an entity that is being spawned. It may throw, and calls no observer. */
  linkSpawned(entity: Entity, target: Entity): void;
}

/** One target in an index. `resolve` returns `NONE` once that is dead. */
interface Target {
  readonly index: TargetIndex;
  resolve(): Entity;
}

/**
 * A query that requires one target. A game may have one for each target, so its time and memory
 * follow the number of that target's members, and not the capacity of the world.
 */
export class TargetQuery extends LazyQuery<GapSet> {
  private collected: Int32Array | undefined = undefined;

  constructor(
    core: QueryContext,
    filter: Filter,
    private readonly target: Target,
  ) {
    const matches = new GapSet();
    super(core, filter, matches, new SparseWalks(core, matches));
  }

  get ids(): Int32Array {
    return (this.collected ??= new Int32Array(this.core.capacity));
  }

  /** Looks again at the entities that changed, or at all the members if that is less work. */
  protected catchUp(seen: number): void {
    const { journal } = this.core;
    const count = this.lookback();
    if (!journal.covers(seen, count)) this.core.stack.scoped(this.rebuild, count);
    else for (let i = seen; i < journal.count; i++) this.review(journal.at(i));
  }

  protected lookback(): number {
    return this.target.index.count(this.target.resolve());
  }

  private readonly rebuild = (base: number, count: number): void => {
    const { target, filter, matches } = this;
    const { stack } = this.core;
    const items = stack.reserve(count);
    target.index.copyMembers(target.resolve(), items, base);
    for (let i = base; i < base + count; i++)
      if (filter.test(items[i])) items[stack.top++] = items[i];
    stack.sort(base, ASCENDING);
    matches.clear();
    for (let i = base; i < stack.top; i++) matches.add(stack.items[i]);
    this.noteChange();
  };
}

/**
 * The walks of a query for one target. A timestamp for every entity would take too much memory, so
 * each walk keeps a set of the members that arrive during it.
 */
class SparseWalks extends Walks {
  /** It is made at the first arrival during a walk, which most queries never have. */
  private newcomers: Map<Walk, GapSet> | undefined = undefined;

  override close(walk: Walk): void {
    this.newcomers?.get(walk)?.clear();
    super.close(walk);
  }

  override isNew(walk: Walk, entity: Entity): boolean {
    return this.newcomers?.get(walk)?.has(entity) === true;
  }

  override arrived(entity: Entity): void {
    for (let i = 0; i < this.count; i++) {
      const newcomers = this.newcomersOf(this.pool[i]);
      if (!newcomers.has(entity)) newcomers.add(entity);
    }
  }

  private newcomersOf(walk: Walk): GapSet {
    this.newcomers ??= new Map();
    let newcomers = this.newcomers.get(walk);
    if (newcomers === undefined) this.newcomers.set(walk, (newcomers = new GapSet()));
    return newcomers;
  }
}
