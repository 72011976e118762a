/** The hooks that list and count the entities that match a query. */
import { useMemo } from "react";
import { refuseForeign } from "../base/arguments.js";
import { internalsAs } from "../base/internals.js";
import type { Entity } from "../world/entities/entity.js";
import { Membership } from "../world/membership/membership.js";
import { checkOwn, clauseOf, type Term } from "../world/membership/terms.js";
import { filterOf, LazyQuery } from "../world/queries/lazy-query.js";
import { type Query } from "../world/queries/query.js";
import type { Poller } from "./poller.js";
import { usePoller, usePolledValue } from "./provider.js";
import { StableList } from "./stable-values.js";

/**
 * The entities that match, in ascending order. It is the same frozen array until they change.
 * Checking for changes is O(1) until one of the terms gains or loses a member.
 */
export function useQuery(query: Query): readonly Entity[];
export function useQuery(...terms: Term[]): readonly Entity[];
export function useQuery(...source: (Term | Query)[]): readonly Entity[] {
  const poller = usePoller("useQuery");
  const query = queryOf(poller, source);
  const read = useMemo(() => watchMatches(poller, query), [poller, query]);
  return usePolledValue(poller, read);
}

/** How many entities match a query, or are in a container, or match any other term. */
export function useSize(source: Query | Term): number {
  const poller = usePoller("useSize");
  const read = useMemo(() => watchSize(poller, source), [poller, source]);
  return usePolledValue(poller, read);
}

/** The query that a hook's arguments stand for, whether they are one query or some terms. */
function queryOf({ world, core }: Poller, source: readonly (Term | Query)[]): Query {
  const query = source.length === 1 ? internalsAs(source[0], LazyQuery) : undefined;
  if (query === undefined) return world.query(...(source as Term[]));
  if (query.filter.core !== core) refuseForeign("this query");
  return query.view;
}

function watchMatches({ core }: Poller, query: Query): () => readonly Entity[] {
  const filter = filterOf(core, query);
  const matches = new StableList(core.entities);
  // This does not use `query.ids`, because a system may be in the middle of a loop over that array.
  const found: Entity[] = [];
  let journalCount = -1;
  return () => {
    if (filter.hasChangedSince(journalCount)) matches.update(found, query.collect(found));
    journalCount = core.journal.count;
    return matches.list;
  };
}

function watchSize(poller: Poller, source: Query | Term): () => number {
  const clause = internalsAs(source, LazyQuery) ? undefined : clauseOf(source as Term);
  if (clause !== undefined) checkOwn(poller.core, clause);
  if (clause instanceof Membership) return () => clause.size;
  const query = queryOf(poller, [source]);
  return () => query.size;
}
