/**
 * Hazard pointers (Michael, 2004). A reader publishes a node, then confirms that it is still
 * reachable. A scan that follows the node's retirement must therefore see it.
 *
 * A thread publishes how many sections it has open, and only the hazards of those count, so nothing
 * needs to be cleared. A hazard left from an earlier section, or naming the same number in another
 * pool, keeps one node a little longer, and does no other harm.
 *
 * Busy threads with such stale hazards may never all be between sections at once, and need not be.
 * A node's stamp is the first thread slot that has yet to be seen without it, and the next check of
 * that node resumes there.
 */
import { fail } from "../../../base/errors.js";
import { Guard, HAZARDS, STATE, type Domain } from "./guard.js";

/**
 * The only user code that runs inside a section is a `compare`, so only calls made from one nest.
 */
const MAX_SECTION_DEPTH = 8;
export const HAZARD_SLOT_SIZE = HAZARDS * (1 + MAX_SECTION_DEPTH);

export class HazardGuard extends Guard {
  /** The nodes that the latest scan found in hazards. The first `seenCount` are valid. */
  private readonly seen: Int32Array;
  /** For each of `seen`, the slot of the thread that protects it. */
  private readonly slots: Int32Array;
  private seenCount = 0;

  constructor(domain: Domain) {
    super(domain);
    this.seen = new Int32Array(domain.threads * HAZARDS * MAX_SECTION_DEPTH);
    this.slots = new Int32Array(this.seen.length);
  }

  enter(): void {
    if (this.depth === MAX_SECTION_DEPTH) {
      fail(
        "REENTRANT_CALL",
        `Calls from inside a compare nest at most ${MAX_SECTION_DEPTH} deep with HazardPointers. ` +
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
    const { words, seen, slots } = this;
    let count = 0;
    for (let slot = HAZARD_SLOT_SIZE; slot < words.length; slot += HAZARD_SLOT_SIZE) {
      const end = slot + HAZARDS * (1 + Atomics.load(words, slot + STATE));
      for (let i = slot + HAZARDS; i < end; i++) {
        const node = Atomics.load(words, i);
        if (node === 0) continue;
        slots[count] = slot;
        seen[count++] = node;
      }
    }
    this.seenCount = count;
  }

  isSafe(node: number, stamp: number): boolean {
    return this.restamp(node, stamp) === 0;
  }

  /** The first slot from `stamp` on that holds `node`, or 0. */
  restamp(node: number, stamp: number): number {
    const { seen, slots } = this;
    for (let i = 0; i < this.seenCount; i++) {
      if (seen[i] === node && slots[i] >= stamp) return slots[i];
    }
    return 0;
  }
}
