/**
 * Hazard pointers (Michael, 2004). A reader publishes a node, then confirms that it is still
 * reachable; a survey that follows the node's retirement must therefore see it.
 *
 * A thread publishes its depth, and only the hazards of open sections count, so nothing needs to be
 * cleared. A hazard left from an earlier section, or naming the same number in another pool, keeps
 * one node a little longer, and does no other harm.
 *
 * Busy threads with such hazards may never all be between sections at once, and need not be: a
 * node's stamp is the first row that has yet to be seen without it, so its survey resumes there.
 */
import { fail } from "../../../base/errors.js";
import { Guard, HAZARDS, STATE, type Domain } from "./guard.js";

/** Only a `compare` runs inside a section, so only searches from inside one nest. */
const MAX_SECTION_DEPTH = 8;
export const HAZARD_SLOT_SIZE = HAZARDS * (1 + MAX_SECTION_DEPTH);

export class HazardGuard extends Guard {
  private readonly seen: Int32Array;
  /** The row in which each was seen. */
  private readonly rows: Int32Array;
  private seenCount = 0;

  constructor(scheme: Domain) {
    super(scheme, HAZARD_SLOT_SIZE);
    this.seen = new Int32Array(scheme.threads * HAZARDS * MAX_SECTION_DEPTH);
    this.rows = new Int32Array(this.seen.length);
  }

  enter(): void {
    if (this.depth === MAX_SECTION_DEPTH) {
      fail(
        "REENTRANT_CALL",
        `Calls from inside a compare nest at most ${String(MAX_SECTION_DEPTH)} deep with HazardPointers. ` +
          "Make them from visit instead, or use Epochs.",
      );
    }
    Atomics.store(this.words, this.slot + STATE, ++this.depth);
  }

  exit(): void {
    Atomics.store(this.words, this.slot + STATE, --this.depth);
  }

  protect(hazard: number, node: number): boolean {
    Atomics.store(this.words, this.slot + HAZARDS * this.depth + hazard, node);
    return true;
  }

  stamp(): number {
    return 0;
  }

  scan(): void {
    const { words, seen, rows } = this;
    let count = 0;
    for (let row = HAZARD_SLOT_SIZE; row < words.length; row += HAZARD_SLOT_SIZE) {
      const end = row + HAZARDS * (1 + Atomics.load(words, row + STATE));
      for (let i = row + HAZARDS; i < end; i++) {
        const node = Atomics.load(words, i);
        if (node === 0) continue;
        rows[count] = row;
        seen[count++] = node;
      }
    }
    this.seenCount = count;
  }

  isSafe(node: number, stamp: number): boolean {
    return this.restamp(node, stamp) === 0;
  }

  /** The first row from `stamp` on that holds `node`, or 0. */
  restamp(node: number, stamp: number): number {
    const { seen, rows } = this;
    for (let i = 0; i < this.seenCount; i++) {
      if (seen[i] === node && rows[i] >= stamp) return rows[i];
    }
    return 0;
  }
}
