import type { Core } from "./core.js";
import type { Entity } from "./entity.js";
import type { Membership } from "./membership.js";
import { Choice, wordOf, type Clause } from "./terms.js";

const leavesOf = (clause: Clause): Membership[] =>
  clause instanceof Choice ? clause.clauses.flatMap(leavesOf) : [clause];

const keyOfAll = (clauses: readonly Clause[]): string =>
  [...new Set(clauses.map(keyOf))].sort().join();

const keyOf = (clause: Clause): string =>
  clause instanceof Choice
    ? `${clause.isNegated ? "!" : ""}(${keyOfAll(clause.clauses)})`
    : String(clause.id);

/** Matches the living entities that match all of some clauses. It keeps no state. */
export class Filter {
  /** Every membership that the result depends on. */
  readonly inputs: readonly Membership[];
  private readonly required: readonly Int32Array[];
  private readonly choices: readonly Choice[];

  constructor(
    readonly core: Core,
    private readonly clauses: readonly Clause[],
  ) {
    for (const clause of clauses) core.checkOwn(clause);
    const required = clauses.filter((clause): clause is Membership => !(clause instanceof Choice));
    // Only the living are members of anything, so one required membership stands in for "alive".
    if (required.length === 0) required.push(core.living);
    this.required = required.map((membership) => membership.bits);
    this.choices = clauses.filter((clause) => clause instanceof Choice);
    this.inputs = [...new Set([...required, ...this.choices.flatMap(leavesOf)])];
  }

  /** The same for the same clauses, in any order. */
  get key(): string {
    return keyOfAll(this.clauses);
  }

  /** The matches among the 32 entities of one word. */
  word(index: number): number {
    const { required, choices } = this;
    let word = -1;
    for (let i = 0; i < required.length; i++) word &= required[i][index];
    for (let i = 0; i < choices.length && word !== 0; i++) word &= wordOf(choices[i], index);
    return word;
  }

  test(entity: Entity): boolean {
    return (this.word(entity >>> 5) & (1 << entity)) !== 0;
  }

  /** Whether any input has changed since the journal stood at `count`. */
  hasChangedSince(count: number): boolean {
    const { inputs } = this;
    for (let i = 0; i < inputs.length; i++) if (inputs[i].changedAt >= count) return true;
    return false;
  }
}
