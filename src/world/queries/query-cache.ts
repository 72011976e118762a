import { AscendingSet } from "../../algorithms/ascending-set.js";
import { broken } from "../../base/errors.js";
import { Filter } from "../membership/filter.js";
import { checkOwn, flatten, keyOfAll, type Clause, type Formula } from "../membership/terms.js";
import { LazyQuery, type QueryContext } from "./lazy-query.js";

/**
 * A clause that keeps the queries that name it, so that they are freed along with it. The term for
 * one target is such a clause, since a game may make one for each of thousands of targets.
 */
export interface QueryOwner extends Formula {
  readonly cache: QueryCache;
  /** Makes a query for a filter that requires this clause. */
  createQuery(core: QueryContext, filter: Filter): LazyQuery;
}

const isOwner = (clause: Clause): clause is QueryOwner => "createQuery" in clause;

/** Picks a query owner from some clauses. It picks the same one whatever their order. */
function ownerAmong(clauses: readonly Clause[]): QueryOwner | undefined {
  let least: QueryOwner | undefined;
  for (const clause of clauses) {
    if (isOwner(clause) && (least === undefined || clause.key < least.key)) least = clause;
  }
  return least;
}

/** Keeps one query for each set of terms. */
export class QueryCache {
  private readonly queries = new Map<string, LazyQuery>();

  get(core: QueryContext, clauses: readonly Clause[]): LazyQuery {
    // This comes before the look-up, because a clause of another world may have the same key as
    // ours.
    for (const clause of clauses) checkOwn(core, clause);
    const { queries } = ownerAmong(flatten(clauses))?.cache ?? this;
    const key = keyOfAll(clauses);
    const known = queries.get(key);
    if (known !== undefined) return known;
    const filter = new Filter(core, clauses);
    const query = ownerAmong(clauses)?.createQuery(core, filter) ?? new BitsetQuery(core, filter);
    queries.set(key, query);
    return query;
  }

  check(): void {
    for (const query of this.queries.values()) {
      if (!query.isSound()) broken("A query", "its matches are out of date");
    }
  }
}

/** The ordinary query. It has a bit for every entity, and computes 32 of them at a time. */
class BitsetQuery extends LazyQuery<AscendingSet> {
  readonly ids: Int32Array;

  constructor(core: QueryContext, filter: Filter) {
    super(core, filter, new AscendingSet(core.capacity));
    this.ids = new Int32Array(core.capacity);
  }

  /** Looks again at the words that changed, or at all of them if that is less work. */
  protected catchUp(seen: number): void {
    const { journal } = this.core;
    const words = this.lookback();
    if (!journal.covers(seen, words)) for (let i = 0; i < words; i++) this.refreshWord(i);
    else for (let i = seen; i < journal.count; i++) this.refreshWord(journal.at(i) >>> 5);
  }

  /**
   * The number of bitset words in use. An entry costs one word, so more entries are not worth
   * reading.
   */
  protected lookback(): number {
    return (this.core.entities.highest >>> 5) + 1;
  }

  private refreshWord(index: number): void {
    if (this.matches.setWord(index, this.filter.word(index, -1))) this.noteChange();
  }
}
