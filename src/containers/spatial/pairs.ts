import { NONE, STOP, type Entity } from "../../world/entity.js";
import type { Walk } from "../../world/walks.js";
import type { Linkage } from "../linkage.js";
import { Distance, SLACK } from "./distance.js";
import { DOUBLES, X, Y, type Grid } from "./grid.js";

/** The callback of `eachPair`. Any result but `STOP` is ignored. */
export type PairVisitor<Arg = undefined> = (a: Entity, b: Entity, arg: Arg) => unknown;

/** Up to here, a row times the pitch is exact in a double. */
const NEAR_CELL = 2 ** 26;
const BATCH = 1024;

/**
 * Finds the pairs within a distance from a copy of the members, sorted into cells of that size.
 * The copy makes any radius fast, and lets callbacks change the grid.
 *
 * A cell's slot is `row * pitch + column`, modulo a prime. So each point need only look at two
 * stretches of the sorted copy, and distant cells that share a slot cost no more than a test:
 *
 *     . . .
 *     . o A      the rest of its own slot, and the next
 *     B B B      three slots, from `pitch - 1` further on
 */
export class PairSearch {
  readonly radius = new Distance();
  /** The search to use for one that starts inside a callback of this one. */
  private inner: PairSearch | undefined = undefined;
  private isBusy = false;
  private count = 0;
  private slotCount = 0;
  private pitch = 0;
  /** The members, each followed by its slot: as they come, and sorted by slot. */
  private readonly unsorted: Int32Array;
  private readonly sorted: Int32Array;
  private readonly points: Float64Array;
  /** Where each slot starts in `sorted`. */
  private readonly starts: Int32Array;
  /** A batch of pairs, as places in `sorted`, and the place that the next batch starts from. */
  private readonly found: Int32Array;
  private resumeAt = 0;

  constructor(private readonly linkage: Linkage<Grid>) {
    const { capacity } = linkage.core;
    this.unsorted = new Int32Array(2 * capacity);
    this.sorted = new Int32Array(4 * capacity);
    this.points = new Float64Array(4 * capacity);
    // Primes of this size are less than 256 apart.
    this.starts = new Int32Array(2 * capacity + 512);
    this.found = new Int32Array(BATCH + 2 * capacity);
  }

  /** This search or, while it is running, one that is not. */
  idle(): PairSearch {
    return this.isBusy ? (this.inner ??= new PairSearch(this.linkage)).idle() : this;
  }

  run<Arg>(visit: PairVisitor<Arg>, arg: Arg): void {
    const { walks, membership } = this.linkage;
    this.slotCount = nextPrime(2 * membership.size + 17);
    // The golden ratio spreads any number of rows most evenly over the slots.
    this.pitch = Math.floor(this.slotCount * 0.381966);
    this.radius.square();
    this.countSlots();
    this.sort();
    const walk = walks.open(NONE);
    this.isBusy = true;
    try {
      this.sweep(walk, visit, arg);
    } finally {
      this.isBusy = false;
      walks.close(walk);
    }
  }

  private countSlots(): void {
    const { unsorted, starts, slotCount, pitch } = this;
    const grid = this.linkage.structure;
    const { doubles } = grid;
    const side = Math.max(this.radius.length * SLACK, Math.min(grid.cellSize, 1) * (SLACK - 1));
    starts.fill(0, 0, slotCount + 1);
    // The members are listed in `sorted`, which is free until the sort.
    const { sorted } = this;
    grid.members.copyTo(sorted, 0);
    let count = 0;
    for (let i = 0, size = grid.members.size; i < size; i++) {
      const e = sorted[i];
      if (!grid.isChained(e)) continue;
      let column = Math.floor(doubles[e * DOUBLES + X] / side);
      let row = Math.floor(doubles[e * DOUBLES + Y] / side);
      if (!(Math.abs(column) < NEAR_CELL && Math.abs(row) < NEAR_CELL)) {
        column = column % slotCount || 0;
        row = row % slotCount || 0;
      }
      const cell = row * pitch + column;
      const slot = (cell - Math.floor(cell / slotCount) * slotCount) | 0;
      unsorted[2 * count] = e;
      unsorted[2 * count++ + 1] = slot;
      starts[slot]++;
    }
    this.count = count;
  }

  /** A counting sort. */
  private sort(): void {
    const { unsorted, sorted, points, starts, slotCount, count } = this;
    const { doubles } = this.linkage.structure;
    for (let slot = 0, end = 0; slot <= slotCount; slot++) starts[slot] = end += starts[slot];
    for (let i = count - 1; i >= 0; i--) {
      const e = unsorted[2 * i];
      const slot = unsorted[2 * i + 1];
      const at = --starts[slot];
      sorted[2 * at] = e;
      sorted[2 * at + 1] = slot;
      points[2 * at] = doubles[e * DOUBLES + X];
      points[2 * at + 1] = doubles[e * DOUBLES + Y];
    }
    // The first two slots are repeated after the last, so that no stretch wraps around.
    sorted.copyWithin(2 * count, 0, 2 * starts[2]);
    points.copyWithin(2 * count, 0, 2 * starts[2]);
    starts[slotCount + 1] = count + starts[1];
    starts[slotCount + 2] = count + starts[2];
  }

  private sweep<Arg>(walk: Walk, visit: PairVisitor<Arg>, arg: Arg): void {
    const { linkage, sorted, found } = this;
    const { membership } = linkage;
    const { changedAt } = membership;
    for (let from = 0; from < this.count; from = this.resumeAt) {
      const end = this.findBatch(from);
      for (let i = 0; i < end; i += 2) {
        const a = sorted[2 * found[i]];
        const b = sorted[2 * found[i + 1]];
        const haveStayed =
          membership.changedAt === changedAt ||
          (linkage.hasStayed(walk, a) && linkage.hasStayed(walk, b));
        if (haveStayed && visit(a, b, arg) === STOP) return;
      }
    }
  }

  /** Writes the pairs of the points from `i` on to `found`, until that holds a batch. */
  private findBatch(i: number): number {
    const { sorted, points, starts, found, slotCount, pitch, count } = this;
    const { scale, squared } = this.radius;
    let end = 0;
    for (; i < count && end < BATCH; i++) {
      const slot = sorted[2 * i + 1];
      const x = points[2 * i];
      const y = points[2 * i + 1];
      let below = slot + pitch - 1;
      if (below >= slotCount) below -= slotCount;
      const inA = starts[slot + 2] - i - 1;
      const startB = starts[below];
      // Mispredicted branches cost more than all the rest. So there is one loop over both
      // stretches, and each candidate is written, but kept only if it is near.
      for (let k = -inA, inB = starts[below + 3] - startB; k < inB; k++) {
        const j = startB + k + ((k >> 31) & (i + 1 + inA - startB));
        const dx = (points[2 * j] - x) * scale;
        const dy = (points[2 * j + 1] - y) * scale;
        found[end] = i;
        found[end + 1] = j;
        end += 2 * +(dx * dx + dy * dy <= squared);
      }
    }
    this.resumeAt = i;
    return end;
  }
}

/** The lowest prime that is at least `odd`. */
function nextPrime(odd: number): number {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor !== 0) continue;
    odd += 2;
    divisor = 1;
  }
  return odd;
}
