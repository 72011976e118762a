import { refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { createShell, insideOf, seal } from "../../base/internals.js";
import type { Membership } from "./membership.js";
import type { TargetClause } from "../queries/target-term.js";

/** Only in types: it tells a term from any other object. */
export declare const isTerm: unique symbol;

/** Something that an entity matches or not: a component, a container, `not(...)`, `anyOf(...)`. */
export interface Term {
  /** Only in types. */
  readonly [isTerm]: true;
}

export type Clause = Membership | Formula;

/** A clause that has no bits of its own, and is worked out from other clauses. */
export abstract class Formula {
  abstract readonly clauses: readonly Clause[];
  /** The same for formulas that mean the same. */
  abstract readonly key: string;
  /** Set in the term for one target. */
  declare readonly target: TargetClause | undefined;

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

export function clauseOf(term: Term): Clause {
  const expected = "a component, a container, not(...) or anyOf(...)";
  return insideOf(term).clause ?? refuse("A term", expected, term);
}

/** For a method that takes one term, where JavaScript would let a second be ignored. */
export function refuseSecondTerm(method: string, extra: unknown): void {
  if (insideOf(extra).clause === undefined) return;
  fail("INVALID_ARGUMENT", `${method} takes one term, and was given more. Call it once for each.`);
}

export function wordOf(clause: Clause, index: number, mask: number): number {
  return clause instanceof Formula ? clause.word(index, mask) : clause.bits[index];
}

/** The same for the same clauses, in any order. */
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
  return seal(createShell(), { clause: new Choice(excluded, true) });
}

/** Matches the entities that match at least one of `terms`. */
export function anyOf(...terms: Term[]): Term {
  return seal(createShell(), { clause: new Choice(clausesFor("anyOf", terms), false) });
}
