import { GapSet } from "../../algorithms/gap-set.js";
import type { Ordering } from "../../algorithms/sort.js";
import type { Filter } from "../membership/filter.js";
import { LazyQuery } from "./lazy-query.js";
import { SparseWalks } from "./sparse-walks.js";
import type { TargetClause } from "./target-term.js";

const ASCENDING: Ordering = { isBefore: (a, b) => a < b };

/** A query that requires one target. A game has one for each, so its costs follow the target's members. */
export class TargetQuery extends LazyQuery<GapSet> {
  private collected: Int32Array | undefined = undefined;

  constructor(
    filter: Filter,
    private readonly clause: TargetClause,
  ) {
    const matches = new GapSet();
    super(filter, matches, new SparseWalks(filter.core, matches));
  }

  get ids(): Int32Array {
    return (this.collected ??= new Int32Array(this.core.capacity));
  }

  /** Looks again at the entities that changed, or at all the members if that is less work. */
  protected catchUp(seen: number): void {
    const { journal } = this.core;
    const count = this.lookback();
    if (!journal.covers(seen, count)) this.rebuild(count);
    else for (let i = seen; i < journal.count; i++) this.review(journal.at(i));
  }

  protected lookback(): number {
    return this.clause.aims.count(this.clause.resolve());
  }

  private rebuild(count: number): void {
    const { clause, filter, matches } = this;
    const { stack } = this.core;
    const base = stack.top;
    const items = stack.reserve(count);
    clause.aims.copyMembers(clause.resolve(), items, base);
    for (let i = base; i < base + count; i++)
      if (filter.test(items[i])) items[stack.top++] = items[i];
    stack.sort(base, ASCENDING);
    matches.clear();
    for (let i = base; i < stack.top; i++) matches.add(stack.items[i]);
    stack.top = base;
    this.noteChange();
  }
}
