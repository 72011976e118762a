import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import type { Membership } from "./membership.js";
import { Formula, type Clause } from "./terms.js";

/** The clauses, and all that they are made of. */
export function flatten(clauses: readonly Clause[], all: Clause[] = []): Clause[] {
  for (const clause of clauses) {
    all.push(clause);
    if (clause instanceof Formula) flatten(clause.clauses, all);
  }
  return all;
}

const isMembership = (clause: Clause): clause is Membership => !(clause instanceof Formula);

/** Matches the living entities that match all of some clauses. It keeps no state. */
export class Filter {
  /** Every membership that the result depends on. */
  readonly inputs: readonly Membership[];
  private readonly required: readonly Int32Array[];
  private readonly formulas: readonly Formula[];

  constructor(
    readonly core: Core,
    readonly clauses: readonly Clause[],
  ) {
    for (const clause of clauses) core.checkOwn(clause);
    this.formulas = clauses.filter((clause) => clause instanceof Formula);
    const required = clauses.filter(isMembership);
    for (const { target } of this.formulas) if (target) required.push(target.aims.membership);
    // Only the living are members of anything, so one required membership stands in for "alive".
    if (required.length === 0) required.push(core.living);
    this.required = required.map((membership) => membership.bits);
    this.inputs = [...new Set([...required, ...flatten(this.formulas).filter(isMembership)])];
  }

  /** The matches among the 32 entities of one word that are in `mask`. */
  word(index: number, mask: number): number {
    const { required, formulas } = this;
    this.core.signatures.settle();
    let word = mask;
    for (let i = 0; i < required.length; i++) word &= required[i][index];
    for (let i = 0; i < formulas.length && word !== 0; i++) word &= formulas[i].word(index, word);
    return word;
  }

  test(entity: Entity): boolean {
    return this.word(entity >>> 5, 1 << entity) !== 0;
  }

  /** Whether any input has changed since the journal stood at `count`. */
  hasChangedSince(count: number): boolean {
    const { inputs } = this;
    this.core.signatures.settle();
    for (let i = 0; i < inputs.length; i++) if (inputs[i].changedAt >= count) return true;
    return false;
  }
}
