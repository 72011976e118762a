/** Hands out the rows of a map, numbered from 1. A bit for each row has no ABA problem. */
import { fail } from "../../../base/errors.js";
import type { SharedBuffers } from "../../description.js";

export class RowPool {
  /** The highest row. */
  readonly limit: number;
  private readonly taken: Int32Array;
  /** The word that this thread tries first. It goes round, so that full stretches are passed once. */
  private cursor = 0;

  constructor(memory: SharedBuffers, rows: number) {
    this.taken = memory.words(Math.ceil(rows / 32));
    this.limit = 32 * this.taken.length;
  }

  /** A map has more rows than nodes, so only calls that are nested very deeply can run out. */
  allocate(): number {
    const { taken } = this;
    for (let passed = 0; passed < 4 * taken.length;) {
      const bits = Atomics.load(taken, this.cursor);
      if (bits === -1) {
        this.cursor = (this.cursor + 1) % taken.length;
        passed++;
        continue;
      }
      const bit = ~bits & (bits + 1);
      if (Atomics.or(taken, this.cursor, bit) & bit) continue;
      return 32 * this.cursor + 32 - Math.clz32(bit);
    }
    return fail(
      "CONTAINER_FULL",
      "This SplitListMap has no free row. Raise `capacity`, or nest fewer calls in its callbacks.",
    );
  }

  free(row: number): void {
    Atomics.and(this.taken, (row - 1) >>> 5, ~(1 << ((row - 1) & 31)));
  }
}
