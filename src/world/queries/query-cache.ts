import { BitsetQuery } from "./bitset-query.js";
import type { Core } from "../core.js";
import { broken } from "../../base/errors.js";
import { Filter, flatten } from "../membership/filter.js";
import type { LazyQuery } from "./lazy-query.js";
import type { TargetClause } from "./target-term.js";
import { Formula, keyOfAll, type Clause } from "../membership/terms.js";

/** The term for one target among some clauses: the same one, whatever their order. */
function targetAmong(clauses: readonly Clause[]): TargetClause | undefined {
  let least: TargetClause | undefined;
  for (const clause of clauses) {
    const target = clause instanceof Formula ? clause.target : undefined;
    if (target !== undefined && (least === undefined || target.key < least.key)) least = target;
  }
  return least;
}

/** One query for each set of terms. Those that name a target are kept by its term, and go with it. */
export class QueryCache {
  private readonly queries = new Map<string, LazyQuery>();

  get(core: Core, clauses: readonly Clause[]): LazyQuery {
    // A clause of another world may have the key of one of ours.
    for (const clause of clauses) core.checkOwn(clause);
    const { queries } = targetAmong(flatten(clauses))?.cache ?? this;
    const key = keyOfAll(clauses);
    const known = queries.get(key);
    if (known !== undefined) return known;
    const filter = new Filter(core, clauses);
    const query = targetAmong(clauses)?.query(filter) ?? new BitsetQuery(filter);
    queries.set(key, query);
    return query;
  }

  check(): void {
    for (const query of this.queries.values()) {
      if (!query.isSound()) broken("A query", "its matches are out of date");
    }
  }
}
