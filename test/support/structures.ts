import { ok } from "node:assert";
import { NONE, type CustomStructure } from "hookwork";

/** The least that a custom structure can be: each member's value. It fails if it is misused. */
export class Tally implements CustomStructure {
  readonly values = new Map<number, number>();

  constructor(protected readonly column: ArrayLike<number>) {}

  link(e: number) {
    ok(!this.values.has(e), "linked twice");
    this.values.set(e, this.column[e]);
  }

  unlink(e: number) {
    ok(this.values.delete(e), "not linked");
  }
}

/** A custom structure with every optional method: its members by value, which may not be NaN. */
export class SortedArray extends Tally {
  readonly members: number[] = [];

  prepare(e: number) {
    if (Number.isNaN(this.column[e])) throw new RangeError("not a number");
  }

  override link(e: number) {
    super.link(e);
    const at = this.members.findLastIndex((other) => this.values.get(other) <= this.column[e]);
    this.members.splice(at + 1, 0, e);
  }

  override unlink(e: number) {
    super.unlink(e);
    this.members.splice(this.members.indexOf(e), 1);
  }

  isCurrent(e: number) {
    return this.values.get(e) === this.column[e];
  }

  next(e: number) {
    return this.members[this.members.indexOf(e) + 1] ?? NONE;
  }

  check() {
    ok(this.members.length === this.values.size, "a member is missing");
  }
}
