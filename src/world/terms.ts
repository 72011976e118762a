import { isObject, refuse } from "./arguments.js";
import type { Membership } from "./membership.js";

/** The key under which a term keeps its meaning. */
export const CLAUSE: unique symbol = Symbol("clause");

/** Something that an entity matches or not: a component, a container, `not(...)`, `anyOf(...)`. */
export interface Term {
  readonly [CLAUSE]: Clause;
}

export type Clause = Membership | Choice;

/** Matches if any of its clauses does or, when negated, if none does. */
export class Choice {
  constructor(
    readonly clauses: readonly Clause[],
    readonly isNegated: boolean,
  ) {}
}

export function clauseOf(term: Term): Clause {
  const value: unknown = term;
  if (isObject(value) && CLAUSE in value) return term[CLAUSE];
  refuse("A term", "a component, a container, not(...) or anyOf(...)", value);
}

/** Evaluates a clause for the 32 entities of one word. */
export function wordOf(clause: Clause, index: number): number {
  if (!(clause instanceof Choice)) return clause.bits[index];
  let word = 0;
  for (let i = 0; i < clause.clauses.length; i++) word |= wordOf(clause.clauses[i], index);
  return clause.isNegated ? ~word : word;
}

/** Matches the entities that do not match `term`. */
export function not(term: Term): Term {
  return { [CLAUSE]: new Choice([clauseOf(term)], true) };
}

/** Matches the entities that match at least one of `terms`. */
export function anyOf(...terms: Term[]): Term {
  if (terms.length === 0) refuse("The number of terms in anyOf", "1 or more", 0);
  return { [CLAUSE]: new Choice(terms.map(clauseOf), false) };
}
