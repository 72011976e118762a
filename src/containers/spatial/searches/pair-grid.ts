import { NARROW_DOUBLES, RADIUS, X, Y, Z } from "../storage/entry.js";
import type { Grid } from "../storage/grid.js";
import { ROUNDING_SLACK } from "./distance.js";

/**
 * A member's size class is the binary exponent of its diameter plus the gap, without the lowest
 * bit. So each class spans a factor of four, and a double allows this many.
 */
const SIZE_CLASSES = 1024;
/** Passed in place of an index on the world's stack, to pair all of the grid's members. */
export const ALL_MEMBERS = -1;
/** Up to this cell coordinate, a row or a layer times its pitch is exact in a double. */
const MAX_EXACT_CELL = 2 ** 26;
/** Up to this cell coordinate, the error in `findBuckets` is under a quarter of a bucket. */
const MAX_FAST_CELL = 2 ** 22;

/**
 * The members of one size class in a `PairGrid`. Each group has its own cell size and its own hash
 * buckets. The bucket of a cell is `layer * layerPitch + row * rowPitch + column`, modulo a prime.
 * So the cells of a row have consecutive buckets, and distant cells that share a bucket cost only
 * an extra distance test.
 */
export class SizeGroup {
  /** The index of its first member in the pair grid, and how many members it has. */
  start = 0;
  count = 0;
  /** The greatest radius among its members. */
  maxRadius = NaN;
  /** The side of its cells. */
  side = NaN;
  /** The index of its first bucket in the pair grid's `starts`, and how many buckets it has. */
  firstBucket = 0;
  bucketCount = 0;
  /** How many buckets apart two neighbouring rows are, and two neighbouring layers. */
  rowPitch = 0;
  layerPitch = 0;
  /** The cell for `findBucket`. These are fields because a double argument would be boxed. */
  column = NaN;
  row = NaN;
  layer = NaN;
  /** One divided by `bucketCount`. */
  private inverse = NaN;

  /** Chooses the number of buckets and the pitches, to suit its count of members. */
  layOut(firstBucket: number, hasDepth: boolean): void {
    this.firstBucket = firstBucket;
    this.bucketCount = nextPrime(2 * this.count + 17);
    this.inverse = 1 / this.bucketCount;
    // The golden ratio spreads any number of rows most evenly over the buckets, and the powers of
    // the plastic ratio do that for rows and layers together.
    this.rowPitch = Math.floor(this.bucketCount * (hasDepth ? 0.754878 : 0.381966));
    this.layerPitch = Math.floor(this.bucketCount * 0.56984);
  }

  /** The bucket of the cell at `column`, `row` and `layer`, counted from `firstBucket`. */
  findBucket(): number {
    const { bucketCount } = this;
    let { column, row, layer } = this;
    if (!(Math.abs(column) + Math.abs(row) + Math.abs(layer) < MAX_EXACT_CELL)) {
      column = column % bucketCount || 0;
      row = row % bucketCount || 0;
      layer = layer % bucketCount || 0;
    }
    const cell = layer * this.layerPitch + row * this.rowPitch + column;
    // Multiplying is quicker than dividing, but may leave the quotient out by one.
    const bucket = (cell - Math.floor(cell * this.inverse) * bucketCount) | 0;
    return bucket < 0 ? bucket + bucketCount : bucket < bucketCount ? bucket : bucket - bucketCount;
  }

  /** For each of its members in `listed`, writes the bucket to the same index in `buckets`. */
  findBuckets(grid: Grid, listed: Int32Array, buckets: Int32Array): void {
    const { doubles, hasDepth } = grid;
    const { side, inverse } = this;
    const stride = grid.stride | 0;
    const firstBucket = this.firstBucket | 0;
    const bucketCount = this.bucketCount | 0;
    const cyclesPerRow = this.rowPitch * inverse;
    const fastLimit = hasDepth ? 0 : MAX_FAST_CELL * side;
    const first = this.start >> 1;
    const end = (first + this.count) | 0;
    for (let i = first; i < end; i++) {
      const at = Math.imul(listed[i], stride);
      const x = doubles[at | X];
      const y = doubles[at | Y];
      const column = Math.floor(x / side);
      const row = Math.floor(y / side);
      if (Math.abs(x) + Math.abs(y) < fastLimit) {
        // A quicker form of `findBucket`. It divides the cell's number by the count of buckets, and
        // takes the bucket from the fraction. Adding a half keeps rounding errors from crossing
        // into another bucket.
        const cycles = row * cyclesPerRow + (column + 0.5) * inverse;
        buckets[i] = (firstBucket + (((cycles - Math.floor(cycles)) * bucketCount) | 0)) | 0;
      } else {
        this.column = column;
        this.row = row;
        this.layer = hasDepth ? Math.floor(doubles[at | Z] / side) : 0;
        buckets[i] = firstBucket + this.findBucket();
      }
    }
  }
}

/**
 * A second grid, which is rebuilt for each pair search. It holds a copy of the members, grouped by
 * size and then sorted by bucket, in cells whose size suits the distance searched for. So the
 * search is fast whatever the user's cell size, and its callbacks may change the real grid.
 *
 * A member's index is its position in this order. `sorted`, `points` and `zAndRadii` each have two
 * items for each index.
 */
export class PairGrid {
  /** The greatest distance between the edges of a pair. Set it before `build`. */
  gap = NaN;
  /** A pool of groups, of which the first `groupCount` are in use. */
  readonly groups = [new SizeGroup()];
  groupCount = 0;
  /** The entity and the bucket of each member. */
  readonly sorted: Int32Array;
  /** The x and the y of each member. */
  readonly points: Float64Array;
  /** The z and the radius of each member, if the grid is wide. */
  readonly zAndRadii: Float64Array;
  /** The index of the first member in each bucket. */
  readonly starts: Int32Array;
  /**
   * Scratch space for the sort: the members group by group, and the bucket and final index of each.
   * These have no gaps between groups, so a group begins at half of its `start`.
   */
  private readonly listed: Int32Array;
  private readonly buckets: Int32Array;
  private readonly indices: Int32Array;
  /** For each size class, the index of its group plus one, or 0 if it has no group. */
  private readonly groupOfClass = new Int16Array(SIZE_CLASSES);
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(readonly grid: Grid) {
    const { capacity } = grid.membership.core;
    this.listed = new Int32Array(capacity);
    this.buckets = new Int32Array(capacity);
    this.indices = new Int32Array(capacity);
    // A group has room for twice its members, because `copyMembers` may have to repeat them all.
    this.sorted = new Int32Array(4 * capacity);
    this.points = new Float64Array(4 * capacity);
    this.zAndRadii = new Float64Array(grid.isWide ? 4 * capacity : 0);
    // A group of n members has fewer than 2(2n + 17) buckets, since there is a prime between any
    // number and its double. Three more starts follow the buckets of each group.
    this.starts = new Int32Array(4 * capacity + 40 * Math.min(capacity, SIZE_CLASSES));
  }

  /** Copies and sorts the members on the world's stack from index `from` up, or `ALL_MEMBERS`. */
  build(from: number): void {
    const { grid, groups } = this;
    if (grid.hasRadii) this.listBySize(from);
    else {
      this.groupCount = 1;
      groups[0].count = this.list(from, this.listed);
      groups[0].maxRadius = 0;
    }
    for (let i = 0, firstBucket = 0; i < this.groupCount; i++) {
      const group = groups[i];
      group.layOut(firstBucket, grid.hasDepth);
      this.chooseCells(group);
      this.assignIndices(group);
      this.copyMembers(group);
      firstBucket += group.bucketCount + 3;
    }
  }

  /** Writes the members to `out`, and returns how many. If they are on the stack, it pops them. */
  private list(from: number, out: Int32Array): number {
    if (from === ALL_MEMBERS) return this.grid.listAll(out, 0);
    const { stack } = this.grid.membership.core;
    const { items, top } = stack;
    for (let i = from; i < top; i++) out[i - from] = items[i];
    // eslint-disable-next-line no-restricted-syntax -- It pops what the caller pushed for it.
    stack.top = from;
    return top - from;
  }

  /** Makes a group for each size class, and fills `listed` group by group with a counting sort. */
  private listBySize(from: number): void {
    const { grid, groups, groupOfClass, bits, listed, sorted, buckets } = this;
    const { doubles, stride } = grid;
    // `sorted` and `buckets` are not needed yet, so they hold the members and each one's group.
    const count = this.list(from, sorted);
    groupOfClass.fill(0);
    this.groupCount = 0;
    for (let i = 0; i < count; i++) {
      const radius = doubles[sorted[i] * stride + RADIUS];
      bits.setFloat64(0, 2 * radius + this.gap);
      const sizeClass = (bits.getUint16(0) >>> 5) & (SIZE_CLASSES - 1);
      if (groupOfClass[sizeClass] === 0) groupOfClass[sizeClass] = this.addGroup();
      const group = groups[(buckets[i] = groupOfClass[sizeClass] - 1)];
      group.count++;
      if (radius > group.maxRadius) group.maxRadius = radius;
    }
    for (let i = 0, end = 0; i < this.groupCount; i++) groups[i].start = end += groups[i].count;
    for (let i = count - 1; i >= 0; i--) listed[--groups[buckets[i]].start] = sorted[i];
    for (let i = 0; i < this.groupCount; i++) groups[i].start *= 2;
  }

  /** Takes an empty group from the pool, and returns its index plus one. */
  private addGroup(): number {
    if (this.groupCount === this.groups.length) this.groups.push(new SizeGroup());
    const group = this.groups[this.groupCount];
    group.count = group.maxRadius = 0;
    return ++this.groupCount;
  }

  /**
   * Chooses a group's cell size, and leaves its buckets counted. For `PairFinder.sweep`, the best
   * cells are the smallest that keep each pair in neighbouring cells. But `PairFinder.probe` takes
   * time for each cell that it covers, so a group that will be probed gets larger cells, unless
   * those are crowded.
   */
  private chooseCells(group: SizeGroup): void {
    const { cellSize } = this.grid;
    const isProbed = this.groupCount > 1 || this.grid.hasDepth;
    const minSide = (2 * group.maxRadius + this.gap) * ROUNDING_SLACK;
    // A gap of 0 between points would give cells of no size, so the side has a lower limit.
    const tightSide = Math.max(minSide, Math.min(cellSize, 1) * (ROUNDING_SLACK - 1));
    for (let attempt = 0; attempt < 3 && isProbed; attempt++) {
      group.side = cellSize / (1 << (2 * attempt));
      if (group.side > tightSide && !this.countBuckets(group)) return;
    }
    group.side = tightSide;
    this.countBuckets(group);
  }

  // In the methods below, each loop writes to addresses that an earlier loop has worked out, so the
  // processor need not wait for them. Shifts and `| 0` spare V8 its overflow checks. The pairs
  // benchmark guards both.

  /**
   * Counts the members of each bucket into `starts`. Returns whether the cells are crowded, which
   * is when more pairs share a bucket than the group has members.
   */
  private countBuckets(group: SizeGroup): boolean {
    const { buckets, starts } = this;
    const first = group.start >> 1;
    const end = (first + group.count) | 0;
    group.findBuckets(this.grid, this.listed, buckets);
    starts.fill(0, group.firstBucket, group.firstBucket + group.bucketCount + 1);
    let collisions = 0;
    for (let i = first; i < end; i++) collisions += starts[buckets[i]]++;
    return collisions > group.count;
  }

  /** Completes the counting sort: gives each member its index, and each bucket its start. */
  private assignIndices({ start, count, firstBucket, bucketCount }: SizeGroup): void {
    const { buckets, indices, starts } = this;
    const first = start >> 1;
    const last = (firstBucket + bucketCount) | 0;
    for (let bucket = firstBucket | 0, end = start | 0; bucket <= last; bucket++) {
      starts[bucket] = end = (end + starts[bucket]) | 0;
    }
    for (let i = (first + count - 1) | 0; i >= first; i--) indices[i] = --starts[buckets[i]];
  }

  /** Copies each member of a group from its entry in the real grid to its index here. */
  private copyMembers({ start, count, firstBucket, bucketCount }: SizeGroup): void {
    const { listed, buckets, indices, sorted, points, zAndRadii, starts } = this;
    const { doubles } = this.grid;
    const stride = this.grid.stride | 0;
    const first = start >> 1;
    const end = (first + count) | 0;
    for (let i = first; i < end; i++) {
      const e = listed[i];
      const bucket = buckets[i];
      const at = indices[i] << 1;
      const entry = Math.imul(e, stride);
      const x = doubles[entry | X];
      const y = doubles[entry | Y];
      sorted[at] = e;
      sorted[at | 1] = bucket;
      points[at] = x;
      points[at | 1] = y;
      if (stride === NARROW_DOUBLES) continue;
      zAndRadii[at] = doubles[entry | Z];
      zAndRadii[at | 1] = doubles[entry | RADIUS];
    }
    const last = firstBucket + bucketCount;
    // The first two buckets are repeated after the last, so that any three consecutive buckets can
    // be read without wrapping around.
    const to = 2 * (start + count);
    sorted.copyWithin(to, 2 * start, 2 * starts[firstBucket + 2]);
    points.copyWithin(to, 2 * start, 2 * starts[firstBucket + 2]);
    zAndRadii.copyWithin(to, 2 * start, 2 * starts[firstBucket + 2]);
    starts[last + 1] = count + starts[firstBucket + 1];
    starts[last + 2] = count + starts[firstBucket + 2];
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
