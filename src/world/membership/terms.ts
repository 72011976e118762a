import { refuse, refuseForeign } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { createOpaque, hide, internalsOf } from "../../base/internals.js";
import type { Membership, MembershipContext } from "./membership.js";

/** Only in types: it tells a term from any other object. */
export declare const isTerm: unique symbol;

/** Something that an entity matches or not: a component, a container, `not(...)`, `anyOf(...)`. */
export interface Term {
  /** Only in types. */
  readonly [isTerm]: true;
}

/** What a term means inside the library. */
export type Clause = Membership | Formula;

/** The internals of anything that users can pass as a term have this property. */
export interface TermInternals {
  readonly clause: Clause;
}

/** A clause that has no bits of its own, and is worked out from other clauses. */
export abstract class Formula implements TermInternals {
  readonly clause: Formula = this;
  abstract readonly clauses: readonly Clause[];
  /** A text that is equal for formulas with the same meaning. Queries are cached by it. */
  abstract readonly key: string;
  /** A membership that every match is in, if one is known. A filter tests that first. */
  declare readonly membership: Membership | undefined;

  /** Evaluates it for the 32 entities of one word. Only the bits in `mask` need be right. */
  abstract word(index: number, mask: number): number;
}

/** Matches if any of its clauses does or, when negated, if none does. */
class Choice extends Formula {
  constructor(
    readonly clauses: readonly Clause[],
    private readonly isNegated: boolean,
  ) {
    super();
  }

  get key(): string {
    return `${this.isNegated ? "!" : ""}(${keyOfAll(this.clauses)})`;
  }

  word(index: number, mask: number): number {
    let word = 0;
    for (let i = 0; i < this.clauses.length; i++) word |= wordOf(this.clauses[i], index, mask);
    return this.isNegated ? ~word : word;
  }
}

/** The clause behind any value, or `undefined` if that is not a term. */
export const findClause = (value: unknown): Clause | undefined =>
  (internalsOf(value) as Partial<TermInternals> | undefined)?.clause;

/** The clause behind an argument that must be a term. */
export function clauseOf(term: Term): Clause {
  const expected = "a component, a container, not(...) or anyOf(...)";
  return findClause(term) ?? refuse("A term", expected, term);
}

/** Throws `WRONG_WORLD` unless all that a clause names belongs to `core`. */
export function checkOwn(core: MembershipContext, clause: Clause): void {
  if (clause instanceof Formula) {
    for (let i = 0; i < clause.clauses.length; i++) checkOwn(core, clause.clauses[i]);
  } else if (clause.core !== core) refuseForeign(clause.label);
}

/** Lists the clauses, and all that they are made of. */
export function flatten(clauses: readonly Clause[], all: Clause[] = []): Clause[] {
  for (const clause of clauses) {
    all.push(clause);
    if (clause instanceof Formula) flatten(clause.clauses, all);
  }
  return all;
}

/**
 * Refuses an extra term given to a method that takes one, which JavaScript would silently ignore.
 */
export function refuseSecondTerm(method: string, extra: unknown): void {
  if (findClause(extra) === undefined) return;
  fail("INVALID_ARGUMENT", `${method} takes one term, and was given more. Call it once for each.`);
}

/** Evaluates any clause for the 32 entities of one word. Only the bits in `mask` need be right. */
export function wordOf(clause: Clause, index: number, mask: number): number {
  return clause instanceof Formula ? clause.word(index, mask) : clause.bits[index];
}

/** A text that is equal for the same clauses in any order. */
export function keyOfAll(clauses: readonly Clause[]): string {
  const keys = clauses.map((clause) => (clause instanceof Formula ? clause.key : `${clause.id}`));
  return [...new Set(keys)].sort().join();
}

function clausesFor(name: string, terms: readonly Term[]): Clause[] {
  if (terms.length === 0) refuse(`The number of terms in ${name}`, "1 or more", 0);
  const index: unknown = terms[1];
  if (typeof index === "number") {
    const remedy = `In place of terms.map(${name}), which passes an index too, write ${name}(...terms).`;
    refuse(`Each argument of ${name}`, "a term", index, remedy);
  }
  return terms.map(clauseOf);
}

/** Matches the entities that match none of `terms`. Of several, it is `not(anyOf(...terms))`. */
export function not(...terms: Term[]): Term {
  const clauses = clausesFor("not", terms);
  const excluded = clauses.length === 1 ? clauses : [new Choice(clauses, false)];
  return hide(createOpaque(), new Choice(excluded, true));
}

/** Matches the entities that match at least one of `terms`. */
export function anyOf(...terms: Term[]): Term {
  return hide(createOpaque(), new Choice(clausesFor("anyOf", terms), false));
}
