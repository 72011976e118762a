import { useMemo } from "react";
import { refuseForeign } from "../base/arguments.js";
import { internalsAs } from "../base/internals.js";
import type { Entity } from "../world/entities/entity.js";
import { Membership } from "../world/membership/membership.js";
import { checkOwn, clauseOf, type Term } from "../world/membership/terms.js";
import { filterOf, LazyQuery } from "../world/queries/lazy-query.js";
import type { Query } from "../world/queries/query.js";
import { usePulse, useReading } from "./provider.js";
import type { Pulse } from "./poller.js";
import { Roll } from "./roll.js";

/**
 * The entities that match, in ascending order. It is the same frozen array until they change, and
 * is O(1) to watch until one of the terms gains or loses a member.
 */
export function useQuery(query: Query): readonly Entity[];
export function useQuery(...terms: Term[]): readonly Entity[];
export function useQuery(...source: (Term | Query)[]): readonly Entity[] {
  const pulse = usePulse("useQuery");
  const query = queryOf(pulse, source);
  const read = useMemo(() => watchMatches(pulse, query), [pulse, query]);
  return useReading(pulse, read);
}

/** How many entities match a query, or are in a container, or match any other term. */
export function useSize(source: Query | Term): number {
  const pulse = usePulse("useSize");
  const read = useMemo(() => watchSize(pulse, source), [pulse, source]);
  return useReading(pulse, read);
}

function queryOf({ world, core }: Pulse, source: readonly (Term | Query)[]): Query {
  const query = source.length === 1 ? internalsAs(source[0], LazyQuery) : undefined;
  if (query === undefined) return world.query(...(source as Term[]));
  if (query.filter.core !== core) refuseForeign("this query");
  return query.view;
}

function watchMatches({ core }: Pulse, query: Query): () => readonly Entity[] {
  const filter = filterOf(core, query);
  const roll = new Roll(core.entities);
  // An array of its own: a system may be in the middle of a loop over `query.ids`.
  const found: Entity[] = [];
  let seen = -1;
  return () => {
    if (filter.hasChangedSince(seen)) roll.update(found, query.collect(found));
    seen = core.journal.count;
    return roll.list;
  };
}

function watchSize(pulse: Pulse, source: Query | Term): () => number {
  const clause = internalsAs(source, LazyQuery) ? undefined : clauseOf(source as Term);
  if (clause !== undefined) checkOwn(pulse.core, clause);
  if (clause instanceof Membership) return () => clause.size;
  const query = queryOf(pulse, [source]);
  return () => query.size;
}
