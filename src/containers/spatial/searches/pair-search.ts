import { NONE, STOP, type Entity } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import type { Grid } from "../storage/grid.js";
import { Distance, MAX_COUNTABLE_CELL, ROUNDING_SLACK } from "./distance.js";
import { ALL_MEMBERS, PairGrid, type SizeGroup } from "./pair-grid.js";

/** The callback of `eachPair`. Any result but `STOP` is ignored. */
export type PairVisitor<Arg = undefined> = (a: Entity, b: Entity, arg: Arg) => unknown;

/** A chunk of pairs is complete once it has this many items, two for each pair. */
const CHUNK_LENGTH = 1024;
/** The cost of starting on a row of cells, and of starting a probe, counted in distance tests. */
const ROW_COST = 3;
const PROBE_COST = 12;

/**
 * Finds the pairs of members whose edges are within `pairGrid.gap` of each other. It builds a
 * `PairGrid`, and searches each size group against itself and against each earlier group. The pairs
 * are found a chunk at a time, so the loops that find them call no user code.
 */
export class PairSearch {
  readonly pairGrid: PairGrid;
  private readonly finder: PairFinder;
  /** The search that a callback of this one gets, if it searches for pairs too. */
  private nested: PairSearch | undefined = undefined;
  private isBusy = false;
  /** The indices of the two groups that are being paired. `low` is never above `high`. */
  private high = 0;
  private low = 0;
  /** How many members of the source group have had their pairs found. */
  private sourcesDone = 0;

  constructor(private readonly container: ContainerInternals<Grid>) {
    this.pairGrid = new PairGrid(container.structure);
    this.finder = new PairFinder(this.pairGrid);
  }

  /** Returns this search or, if it is running, a nested one that is not. */
  idle(): PairSearch {
    return this.isBusy ? (this.nested ??= new PairSearch(this.container)).idle() : this;
  }

  /**
   * Visits each pair whose members have both stayed in the grid since the search began. Given
   * `base`, it pairs only the members on the world's stack from there up, and pops them.
   */
  each<Arg>(visit: PairVisitor<Arg>, arg: Arg, base = ALL_MEMBERS): void {
    const { container, finder } = this;
    const { walks, membership } = container;
    const { unlinks } = membership;
    const { sorted } = this.pairGrid;
    const { found } = finder;
    this.begin(base);
    const walk = walks.open(NONE);
    this.isBusy = true;
    try {
      while (this.advance()) {
        for (let i = 0, { end } = finder; i < end; i += 2) {
          const a = sorted[found[i] << 1];
          const b = sorted[found[i | 1] << 1];
          // The pairs are a copy. Unless an entity has left since, both are still members.
          const haveStayed =
            membership.unlinks === unlinks ||
            (container.hasStayed(walk, a) && container.hasStayed(walk, b));
          if (haveStayed && visit(a, b, arg) === STOP) return;
        }
      }
    } finally {
      this.isBusy = false;
      walks.close(walk);
    }
  }

  /** Writes as many whole pairs as fit to `out`, and returns how many there are. */
  collect(out: Int32Array): number {
    const { finder } = this;
    const { sorted } = this.pairGrid;
    const { found } = finder;
    const room = out.length - (out.length % 2);
    let total = 0;
    this.begin(ALL_MEMBERS);
    for (; this.advance(); total += finder.end) {
      const end = Math.min(finder.end, room - total);
      for (let i = 0; i < end; i++) out[total + i] = sorted[2 * found[i]];
    }
    return total / 2;
  }

  private begin(base: number): void {
    this.pairGrid.build(base);
    this.high = this.low = this.sourcesDone = 0;
  }

  /** Finds the next chunk of pairs, which may be empty. Returns false once there are no more. */
  private advance(): boolean {
    const { finder, pairGrid } = this;
    if (this.high === pairGrid.groupCount) return false;
    const a = pairGrid.groups[this.high];
    const b = pairGrid.groups[this.low];
    const source = a === b || finder.isQuickerFrom(a, b) ? a : b;
    const next = finder.findChunk(source, source === a ? b : a, source.start + this.sourcesDone);
    this.sourcesDone = next - source.start;
    if (this.sourcesDone < source.count) return true;
    this.sourcesDone = 0;
    if (this.low++ === this.high) {
      this.high++;
      this.low = 0;
    }
    return true;
  }
}

/** The inner loops of a pair search, which test the members of a `PairGrid` against each other. */
class PairFinder {
  /** The latest chunk, up to `end`. Each pair is two indices in the pair grid. */
  readonly found: Int32Array;
  end = 0;
  /** The greatest distance between the centres of a pair, in the current sweep or probe. */
  private readonly maxDistance = new Distance();

  constructor(private readonly pairGrid: PairGrid) {
    // The last member of a chunk may add a pair with every other member.
    this.found = new Int32Array(CHUNK_LENGTH + 2 * pairGrid.grid.membership.core.capacity);
  }

  /** Estimates whether probing `b` from each member of `a` is quicker than the other way round. */
  isQuickerFrom(a: SizeGroup, b: SizeGroup): boolean {
    const { gap, grid } = this.pairGrid;
    let balance = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const source = sign > 0 ? a : b;
      const target = sign > 0 ? b : a;
      const columns = (2 * (a.maxRadius + b.maxRadius + gap)) / target.side + 1;
      const cost = (grid.hasDepth ? columns * columns : columns) * (ROW_COST + columns / 2);
      balance += sign * source.count * (PROBE_COST + (cost < target.count ? cost : target.count));
    }
    return balance <= 0;
  }

  /**
   * Pairs the members of `source`, from index `i` on, with those of `target`, until the chunk is
   * complete. Returns the index to continue from.
   */
  findChunk(source: SizeGroup, target: SizeGroup, i: number): number {
    this.end = 0;
    if (source === target && !this.pairGrid.grid.hasDepth) return this.sweep(source, i);
    for (const last = source.start + source.count; i < last && this.end < CHUNK_LENGTH; i++) {
      this.probe(i, target, source === target ? i : -1);
    }
    return i;
  }

  /**
   * Finds a chunk of pairs within one group in a plane. A pair is always in the same or
   * neighbouring cells, and is to be found only once, so a member `o` looks at just two stretches
   * of indices:
   *
   *     . . .
   *     . o A      A: the later members of its own bucket, and the next bucket
   *     B B B      B: the three buckets of the next row, from `rowPitch - 1` further on
   *
   * The shifts and `| 0` keep V8 in plain integers. The pairs benchmark guards this.
   */
  private sweep(group: SizeGroup, i: number): number {
    const { found, maxDistance } = this;
    const { sorted, points, starts, gap, grid } = this.pairGrid;
    const { bucketCount } = group;
    const toBelow = group.rowPitch - 1;
    const endBucket = group.firstBucket + bucketCount;
    maxDistance.length = 2 * group.maxRadius + gap;
    maxDistance.square();
    const { scale, squared } = maxDistance;
    let end = 0;
    for (const last = group.start + group.count; i < last && end < CHUNK_LENGTH; i++) {
      const bucket = sorted[(i << 1) | 1];
      // A difference shifted by 31 is all ones if it is negative, which selects without a branch.
      const beyond = (bucket + toBelow) | 0;
      const below = (beyond - (bucketCount & ((endBucket - 1 - beyond) >> 31))) | 0;
      const endA = starts[(bucket + 2) | 0];
      const startB = starts[below];
      const endB = starts[(below + 3) | 0];
      const skip = (startB - endA) | 0;
      const x = points[i << 1];
      const y = points[(i << 1) | 1];
      // Mispredicted branches would cost more than all the other work. So one loop covers both
      // stretches, and it writes every candidate but counts only those that are near enough.
      for (let k = (i + 1 + skip) | 0; k < endB; k++) {
        const j = (k - (skip & ((k - startB) >> 31))) | 0;
        const dx = (points[j << 1] - x) * scale;
        const dy = (points[(j << 1) | 1] - y) * scale;
        found[end] = i;
        found[end | 1] = j;
        end = (end + (+(dx * dx + dy * dy <= squared) << 1)) | 0;
      }
    }
    this.end = end;
    if (grid.hasRadii) this.keepTouching();
    return i;
  }

  /** Tests a sweep's pairs again with their own radii, since it assumed the greatest for all. */
  private keepTouching(): void {
    const { found } = this;
    const { points, zAndRadii, gap } = this.pairGrid;
    const { scale } = this.maxDistance;
    let end = 0;
    for (let at = 0; at < this.end; at += 2) {
      const i = 2 * (found[end] = found[at]);
      const j = 2 * (found[end + 1] = found[at + 1]);
      const dx = (points[j] - points[i]) * scale;
      const dy = (points[j + 1] - points[i + 1]) * scale;
      const sum = (zAndRadii[i + 1] + zAndRadii[j + 1] + gap) * scale;
      end += 2 * +(dx * dx + dy * dy <= sum * sum);
    }
    this.end = end;
  }

  /**
   * Pairs the member at index `i` with the members of `group` whose indices are above `after`, by
   * searching the cells around it. Only a wide grid is probed.
   */
  private probe(i: number, group: SizeGroup, after: number): void {
    const { found, maxDistance } = this;
    const { points, zAndRadii, starts, gap, grid } = this.pairGrid;
    const { side, start, count, firstBucket, bucketCount } = group;
    const x = points[2 * i];
    const y = points[2 * i + 1];
    const z = zAndRadii[2 * i];
    const radius = zAndRadii[2 * i + 1];
    maxDistance.length = radius + group.maxRadius + gap;
    maxDistance.square();
    const { scale } = maxDistance;
    const margin = maxDistance.length * ROUNDING_SLACK;
    const column = (group.column = Math.floor((x - margin) / side));
    const row = (group.row = Math.floor((y - margin) / side));
    const layer = (group.layer = grid.hasDepth ? Math.floor((z - margin) / side) : 0);
    const width = Math.floor((x + margin) / side) - column + 1;
    const height = Math.floor((y + margin) / side) - row + 1;
    const depth = grid.hasDepth ? Math.floor((z + margin) / side) - layer + 1 : 1;
    const isCountable = Math.abs(column) + Math.abs(row) + Math.abs(layer) < MAX_COUNTABLE_CELL;
    // A scan of the whole group is treated as one row that spans every bucket.
    const isScan = !(isCountable && height * depth * (ROW_COST + width / 2) < count);
    const columns = isScan ? bucketCount : width | 0;
    const rows = isScan ? 1 : height | 0;
    const layers = isScan ? 1 : depth | 0;

    let { end } = this;
    for (let l = 0, corner = isScan ? 0 : group.findBucket(); l < layers; l++) {
      for (let r = 0, bucket = corner; r < rows; r++) {
        const endBucket = bucket + columns;
        // If the row wraps past the last bucket, `k` runs beyond the group, and `j` wraps it back.
        const to =
          endBucket > bucketCount
            ? starts[firstBucket + endBucket - bucketCount] + count
            : starts[firstBucket + endBucket];
        for (let k = starts[firstBucket + bucket]; k < to; k++) {
          const j = k < start + count ? k : k - count;
          if (j <= after) continue;
          const dx = (points[2 * j] - x) * scale;
          const dy = (points[2 * j + 1] - y) * scale;
          const dz = (zAndRadii[2 * j] - z) * scale;
          const sum = (radius + zAndRadii[2 * j + 1] + gap) * scale;
          if (!(dx * dx + dy * dy + dz * dz <= sum * sum)) continue;
          // Rows and layers may share buckets, so count a member only in its own row and layer.
          if (!isScan && Math.floor(points[2 * j + 1] / side) !== row + r) continue;
          if (!isScan && Math.floor(zAndRadii[2 * j] / side) !== layer + l) continue;
          found[end++] = i;
          found[end++] = j;
        }
        if ((bucket += group.rowPitch) >= bucketCount) bucket -= bucketCount;
      }
      if ((corner += group.layerPitch) >= bucketCount) corner -= bucketCount;
    }
    this.end = end;
  }
}
