import { Distance, FARTHEST_CELL, SLACK } from "./distance.js";
import type { PairTable } from "./pair-grid.js";
import type { Tier } from "./size-group.js";

const BATCH = 1024;
/** What it costs to start on a row of cells, and to probe at all, counted in tests of a pair. */
const ROW_COST = 3;
const PROBE_COST = 12;

/** Finds the pairs in a table, some hundreds at a time. */
export class PairBatch {
  /** The pairs, as places in the table, up to `end`. */
  readonly found: Int32Array;
  end = 0;
  private readonly reach = new Distance();

  constructor(private readonly table: PairTable) {
    this.found = new Int32Array(BATCH + 2 * table.grid.membership.core.capacity);
  }

  /** Whether the members of `a` find those of `b` sooner than the other way round. */
  isQuickerFrom(a: Tier, b: Tier): boolean {
    const { gap, grid } = this.table;
    let balance = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const source = sign > 0 ? a : b;
      const target = sign > 0 ? b : a;
      const columns = (2 * (a.widest + b.widest + gap)) / target.side + 1;
      const cost = (grid.hasDepth ? columns * columns : columns) * (ROW_COST + columns / 2);
      balance += sign * source.count * (PROBE_COST + (cost < target.count ? cost : target.count));
    }
    return balance <= 0;
  }

  /**
   * Pairs the members of `source`, from place `i` on, with those of `target`, until it has a batch.
   * Returns the place to go on from.
   */
  fill(source: Tier, target: Tier, i: number): number {
    this.end = 0;
    if (source === target && !this.table.grid.hasDepth) return this.sweep(source, i);
    for (const last = source.start + source.count; i < last && this.end < BATCH; i++) {
      this.probe(i, target, source === target ? i : -1);
    }
    return i;
  }

  /**
   * Within one tier in a plane, each member need only look at two stretches of the table:
   *
   *     . . .
   *     . o A      the rest of its own slot, and the next
   *     B B B      three slots, from `pitch - 1` further on
   *
   * The shifts and `| 0` keep V8 in plain integers; the pairs benchmark guards this.
   */
  private sweep(tier: Tier, i: number): number {
    const { found, reach } = this;
    const { sorted, points, starts, gap, grid } = this.table;
    const { slotCount } = tier;
    const toBelow = tier.pitch - 1;
    const lastSlot = tier.base + slotCount;
    reach.length = 2 * tier.widest + gap;
    reach.square();
    const { scale, squared } = reach;
    let end = 0;
    for (const last = tier.start + tier.count; i < last && end < BATCH; i++) {
      const slot = sorted[(i << 1) | 1];
      // A difference shifted by 31 is all ones if it is negative, which selects without a branch.
      const beyond = (slot + toBelow) | 0;
      const below = (beyond - (slotCount & ((lastSlot - 1 - beyond) >> 31))) | 0;
      const endA = starts[(slot + 2) | 0];
      const startB = starts[below];
      const endB = starts[(below + 3) | 0];
      const skip = (startB - endA) | 0;
      const x = points[i << 1];
      const y = points[(i << 1) | 1];
      // Mispredicted branches cost more than all the rest. So there is one loop over both
      // stretches, and each candidate is written, but kept only if it is near.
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

  /** Of the pairs that a sweep found for the widest of a tier, keeps those that their radii join. */
  private keepTouching(): void {
    const { found } = this;
    const { points, extras, gap } = this.table;
    const { scale } = this.reach;
    let end = 0;
    for (let at = 0; at < this.end; at += 2) {
      const i = 2 * (found[end] = found[at]);
      const j = 2 * (found[end + 1] = found[at + 1]);
      const dx = (points[j] - points[i]) * scale;
      const dy = (points[j + 1] - points[i + 1]) * scale;
      const sum = (extras[i + 1] + extras[j + 1] + gap) * scale;
      end += 2 * +(dx * dx + dy * dy <= sum * sum);
    }
    this.end = end;
  }

  /** Pairs place `i` of a wide table with the places of a tier that come after `after`. */
  private probe(i: number, tier: Tier, after: number): void {
    const { found, reach } = this;
    const { points, extras, starts, gap, grid } = this.table;
    const { side, start, count, base, slotCount } = tier;
    const x = points[2 * i];
    const y = points[2 * i + 1];
    const z = extras[2 * i];
    const radius = extras[2 * i + 1];
    reach.length = radius + tier.widest + gap;
    reach.square();
    const { scale } = reach;
    const margin = reach.length * SLACK;
    const column = (tier.column = Math.floor((x - margin) / side));
    const row = (tier.row = Math.floor((y - margin) / side));
    const layer = (tier.layer = grid.hasDepth ? Math.floor((z - margin) / side) : 0);
    const width = Math.floor((x + margin) / side) - column + 1;
    const height = Math.floor((y + margin) / side) - row + 1;
    const depth = grid.hasDepth ? Math.floor((z + margin) / side) - layer + 1 : 1;
    const isNear = Math.abs(column) + Math.abs(row) + Math.abs(layer) < FARTHEST_CELL;
    // A scan of the whole tier is one row that spans every slot.
    const isScan = !(isNear && height * depth * (ROW_COST + width / 2) < count);
    const columns = isScan ? slotCount : width | 0;
    const rows = isScan ? 1 : height | 0;
    const layers = isScan ? 1 : depth | 0;

    let { end } = this;
    for (let l = 0, corner = isScan ? 0 : tier.findSlot(); l < layers; l++) {
      for (let r = 0, slot = corner; r < rows; r++) {
        const past = slot + columns;
        const to = past > slotCount ? starts[base + past - slotCount] + count : starts[base + past];
        for (let k = starts[base + slot]; k < to; k++) {
          const j = k < start + count ? k : k - count;
          if (j <= after) continue;
          const dx = (points[2 * j] - x) * scale;
          const dy = (points[2 * j + 1] - y) * scale;
          const dz = (extras[2 * j] - z) * scale;
          const sum = (radius + extras[2 * j + 1] + gap) * scale;
          if (!(dx * dx + dy * dy + dz * dz <= sum * sum)) continue;
          // Rows may share slots, so a member counts only in its own.
          if (!isScan && Math.floor(points[2 * j + 1] / side) !== row + r) continue;
          if (!isScan && Math.floor(extras[2 * j] / side) !== layer + l) continue;
          found[end++] = i;
          found[end++] = j;
        }
        if ((slot += tier.pitch) >= slotCount) slot -= slotCount;
      }
      if ((corner += tier.layerPitch) >= slotCount) corner -= slotCount;
    }
    this.end = end;
  }
}
