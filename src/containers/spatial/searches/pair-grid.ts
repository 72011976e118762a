import { SLACK } from "./distance.js";
import type { Grid } from "../storage/grid.js";
import { NARROW, RADIUS, X, Y, Z } from "../storage/entry.js";
import { Tier } from "./size-group.js";

/** A size class is the exponent of a double, less its lowest bit: a factor of four. */
const CLASSES = 1024;
/** In place of a height on the world's stack: all of the grid's members, not those listed there. */
export const EVERYONE = -1;

/**
 * A copy of a grid's members, in tiers by size, and in each tier sorted into cells that suit the
 * search. The copy makes any distance fast, and lets callbacks change the grid.
 */
export class PairTable {
  /** The greatest distance between the edges of a pair. */
  gap = NaN;
  /** The first `tierCount` are in use. */
  readonly tiers = [new Tier()];
  tierCount = 0;
  /** For each place, a member and then its slot. */
  readonly sorted: Int32Array;
  /** For each place, x and y. */
  readonly points: Float64Array;
  /** For each place in a wide grid, z and the radius. */
  readonly extras: Float64Array;
  /** The place where each slot starts. */
  readonly starts: Int32Array;
  /** The members, tier after tier, their slots, and their places there or in the table. */
  private readonly listed: Int32Array;
  private readonly slots: Int32Array;
  private readonly places: Int32Array;
  /** For each size class, one more than the index of its tier, or 0. */
  private readonly tierOfClass = new Int16Array(CLASSES);
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(readonly grid: Grid) {
    const { capacity } = grid.membership.core;
    this.listed = new Int32Array(capacity);
    this.slots = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
    // A tier has two places for each member, since it may have to repeat them all.
    this.sorted = new Int32Array(4 * capacity);
    this.points = new Float64Array(4 * capacity);
    this.extras = new Float64Array(grid.isWide ? 4 * capacity : 0);
    // There is a prime between any number and its double.
    this.starts = new Int32Array(4 * capacity + 40 * Math.min(capacity, CLASSES));
  }

  fill(from: number): void {
    const { grid, tiers } = this;
    if (grid.hasRadii) this.listBySize(from);
    else {
      this.tierCount = 1;
      tiers[0].count = this.list(from, this.listed);
      tiers[0].widest = 0;
    }
    for (let i = 0, base = 0; i < this.tierCount; base += tiers[i++].slotCount + 3) {
      tiers[i].layOut(base, grid.hasDepth);
      this.chooseCells(tiers[i]);
      this.assignPlaces(tiers[i]);
      this.copyMembers(tiers[i]);
    }
  }

  private list(from: number, out: Int32Array): number {
    if (from === EVERYONE) return this.grid.listAll(out, 0);
    const { stack } = this.grid.membership.core;
    const { items, top } = stack;
    for (let i = from; i < top; i++) out[i - from] = items[i];
    stack.top = from;
    return top - from;
  }

  /** Makes a tier for each size class, and lists the members in a counting sort. */
  private listBySize(from: number): void {
    const { grid, tiers, tierOfClass, bits, listed, sorted, slots } = this;
    const { doubles, stride } = grid;
    // `sorted` and `slots` are free until the tiers are sorted.
    const count = this.list(from, sorted);
    tierOfClass.fill(0);
    this.tierCount = 0;
    for (let i = 0; i < count; i++) {
      const radius = doubles[sorted[i] * stride + RADIUS];
      bits.setFloat64(0, 2 * radius + this.gap);
      const sizeClass = (bits.getUint16(0) >>> 5) & (CLASSES - 1);
      if (tierOfClass[sizeClass] === 0) tierOfClass[sizeClass] = this.addTier();
      const tier = tiers[(slots[i] = tierOfClass[sizeClass] - 1)];
      tier.count++;
      if (radius > tier.widest) tier.widest = radius;
    }
    for (let i = 0, end = 0; i < this.tierCount; i++) tiers[i].start = end += tiers[i].count;
    for (let i = count - 1; i >= 0; i--) listed[--tiers[slots[i]].start] = sorted[i];
    for (let i = 0; i < this.tierCount; i++) tiers[i].start *= 2;
  }

  private addTier(): number {
    if (this.tierCount === this.tiers.length) this.tiers.push(new Tier());
    const tier = this.tiers[this.tierCount];
    tier.count = tier.widest = 0;
    return ++this.tierCount;
  }

  /**
   * The smallest cells that keep each pair in neighbouring ones are best for a sweep. But a probe
   * pays for each cell that it covers, so for that it tries larger ones, unless they are crowded.
   */
  private chooseCells(tier: Tier): void {
    const { cellSize } = this.grid;
    const isProbed = this.tierCount > 1 || this.grid.hasDepth;
    const least = (2 * tier.widest + this.gap) * SLACK;
    const tight = Math.max(least, Math.min(cellSize, 1) * (SLACK - 1));
    for (let attempt = 0; attempt < 3 && isProbed; attempt++) {
      tier.side = cellSize / (1 << (2 * attempt));
      if (tier.side > tight && !this.countSlots(tier)) return;
    }
    tier.side = tight;
    this.countSlots(tier);
  }

  // Below, a loop writes only where an earlier one has said, so that the processor need not wait to
  // learn an address. Shifts and `| 0` spare V8 its overflow checks. The pairs benchmark guards both.

  /** Counts the members of each slot, and returns whether more pairs share one than it has members. */
  private countSlots(tier: Tier): boolean {
    const { slots, starts } = this;
    const first = tier.start >> 1;
    const end = (first + tier.count) | 0;
    tier.findSlots(this.grid, this.listed, slots);
    starts.fill(0, tier.base, tier.base + tier.slotCount + 1);
    let sharers = 0;
    for (let i = first; i < end; i++) sharers += starts[slots[i]]++;
    return sharers > tier.count;
  }

  /** The rest of a counting sort: gives each member a place, and each slot its start. */
  private assignPlaces({ start, count, base, slotCount }: Tier): void {
    const { slots, places, starts } = this;
    const first = start >> 1;
    const last = (base + slotCount) | 0;
    for (let slot = base | 0, end = start | 0; slot <= last; slot++) {
      starts[slot] = end = (end + starts[slot]) | 0;
    }
    for (let i = (first + count - 1) | 0; i >= first; i--) places[i] = --starts[slots[i]];
  }

  private copyMembers({ start, count, base, slotCount }: Tier): void {
    const { listed, slots, places, sorted, points, extras, starts } = this;
    const { doubles } = this.grid;
    const stride = this.grid.stride | 0;
    const first = start >> 1;
    const end = (first + count) | 0;
    for (let i = first; i < end; i++) {
      const e = listed[i];
      const slot = slots[i];
      const at = places[i] << 1;
      const record = Math.imul(e, stride);
      const x = doubles[record | X];
      const y = doubles[record | Y];
      sorted[at] = e;
      sorted[at | 1] = slot;
      points[at] = x;
      points[at | 1] = y;
      if (stride === NARROW) continue;
      extras[at] = doubles[record | Z];
      extras[at | 1] = doubles[record | RADIUS];
    }
    const last = base + slotCount;
    // The first two slots are repeated after the last, so that no three in a row wrap around.
    const to = 2 * (start + count);
    sorted.copyWithin(to, 2 * start, 2 * starts[base + 2]);
    points.copyWithin(to, 2 * start, 2 * starts[base + 2]);
    extras.copyWithin(to, 2 * start, 2 * starts[base + 2]);
    starts[last + 1] = count + starts[base + 1];
    starts[last + 2] = count + starts[base + 2];
  }
}
