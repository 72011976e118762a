import { BitsetQuery } from "./bitset-query.js";
import { broken } from "./errors.js";
import { flatten, type Filter } from "./filter.js";
import type { LazyQuery } from "./query.js";
import type { TargetClause } from "./targeting/target-term.js";
import { Formula, keyOfAll, type Clause } from "./terms.js";

/** The term for one target among some clauses: the same one, whatever their order. */
function targetAmong(clauses: readonly Clause[]): TargetClause | undefined {
  const targets = clauses.flatMap((clause) => (clause instanceof Formula && clause.target) || []);
  return targets.sort((a, b) => (a.key < b.key ? -1 : 1)).at(0);
}

/** One query for each set of terms. Those that name a target are kept by its term, and go with it. */
export class QueryCache {
  private readonly queries = new Map<string, LazyQuery>();

  get(filter: Filter): LazyQuery {
    const { clauses } = filter;
    const { queries } = targetAmong(flatten(clauses))?.cache ?? this;
    const key = keyOfAll(clauses);
    const query =
      queries.get(key) ?? targetAmong(clauses)?.query(filter) ?? new BitsetQuery(filter);
    queries.set(key, query);
    return query;
  }

  check(): void {
    for (const query of this.queries.values()) {
      if (!query.isSound()) broken("A query", "its matches are out of date");
    }
  }
}
