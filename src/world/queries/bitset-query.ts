import { AscendingSet } from "../../algorithms/ascending-set.js";
import type { Filter } from "../membership/filter.js";
import { LazyQuery } from "./lazy-query.js";

/** A query that has a bit for every entity, and works out 32 of them at a time. */
export class BitsetQuery extends LazyQuery<AscendingSet> {
  readonly ids: Int32Array;

  constructor(filter: Filter) {
    super(filter, new AscendingSet(filter.core.capacity));
    this.ids = new Int32Array(filter.core.capacity);
  }

  /** Looks again at the words that changed, or at all of them if that is less work. */
  protected catchUp(seen: number): void {
    const { journal } = this.core;
    const words = this.lookback();
    if (!journal.covers(seen, words)) for (let i = 0; i < words; i++) this.refreshWord(i);
    else for (let i = seen; i < journal.count; i++) this.refreshWord(journal.at(i) >>> 5);
  }

  protected lookback(): number {
    return (this.core.entities.highest >>> 5) + 1;
  }

  private refreshWord(index: number): void {
    if (this.matches.setWord(index, this.filter.word(index, -1))) this.noteChange();
  }
}
