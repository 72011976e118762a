import type { Entity } from "../entities/entity.js";
import type { Membership, MembershipContext } from "./membership.js";
import { checkOwn, flatten, Formula, type Clause } from "./terms.js";

/** What a filter needs of its world. */
export interface FilterContext extends MembershipContext {
  /** The membership of all living entities. */
  readonly living: Membership;
}

const isMembership = (clause: Clause): clause is Membership => !(clause instanceof Formula);

/** Tests whether living entities match all of some clauses. Unlike a query, it keeps no results. */
export class Filter<Context extends FilterContext = FilterContext> {
  /** Every membership that the result depends on. */
  readonly inputs: readonly Membership[];
  /**
   * The bitsets of the memberships that a match must be in. Reading them here bypasses the flush in
   * `Membership.bits`, so `word` closes the batches first.
   */
  private readonly required: readonly Int32Array[];
  private readonly formulas: readonly Formula[];

  constructor(
    readonly core: Context,
    readonly clauses: readonly Clause[],
  ) {
    for (const clause of clauses) checkOwn(core, clause);
    this.formulas = clauses.filter((clause) => clause instanceof Formula);
    const required = clauses.filter(isMembership);
    for (const { membership } of this.formulas) if (membership) required.push(membership);
    // Only living entities are members of anything, so any required membership implies being alive.
    if (required.length === 0) required.push(core.living);
    this.required = required.map((membership) => membership.bits);
    this.inputs = [...new Set([...required, ...flatten(this.formulas).filter(isMembership)])];
  }

  /**
   * Tests the 32 entities of one bitset word at once, and returns the matches that are in `mask`.
   */
  word(index: number, mask: number): number {
    const { required, formulas } = this;
    this.core.signatures.closeBatches();
    let word = mask;
    for (let i = 0; i < required.length; i++) word &= required[i][index];
    for (let i = 0; i < formulas.length && word !== 0; i++) word &= formulas[i].word(index, word);
    return word;
  }

  test(entity: Entity): boolean {
    return this.word(entity >>> 5, 1 << entity) !== 0;
  }

  /** Whether any input has changed since the journal's count was `count`. */
  hasChangedSince(count: number): boolean {
    const { inputs } = this;
    this.core.signatures.closeBatches();
    for (let i = 0; i < inputs.length; i++) if (inputs[i].changedAt >= count) return true;
    return false;
  }
}
