import { nextInChain, prevInChain } from "../../../algorithms/list.js";
import { NONE } from "../../../world/entities/entity.js";
import type { Block } from "../storage/cells.js";
import type { Grid } from "../storage/grid.js";
import { COLUMN, NARROW, ROW, X, Y } from "../storage/entry.js";
import type { OverlapSearch } from "./overlap-search.js";

/** How many cells searches must look up, for each member, to pay for packing. */
const PRICE = 3;
/** The most cells that the box around the members may have, for each of them. */
const MOST_CELLS = 8;
/** Within this, no block that meets the box can wrap around. */
const FARTHEST = 2 ** 30;

/**
 * A copy of a grid of points, row after row of cells, for when it is searched many times between
 * changes. A row of a search is then one stretch of memory. Each cell keeps the order of its chain,
 * so the copy affects only speed, and is no part of the state.
 */
export class PackedPoints {
  /** For each place, x, y and the member. Single precision holds any entity exactly. */
  private readonly points: Float32Array | Float64Array;
  /** Where each cell starts in `points`. */
  private readonly starts: Int32Array;
  /** The box around the members, in cells. */
  private column = 0;
  private row = 0;
  private columns = 0;
  private rows = 0;
  /** How many more cells searches must look up before this rest has paid for packing. */
  private debt = 1;
  /** The grid's, at the latest search. */
  private revision = -1;
  private isTried = false;
  private isPacked = false;

  constructor(private readonly grid: Grid) {
    const { capacity } = grid.membership.core;
    const isSingle = grid.listSources().every(({ column }) => column instanceof Float32Array);
    this.points = new (isSingle ? Float32Array : Float64Array)(3 * capacity);
    this.starts = new Int32Array(MOST_CELLS * capacity + 2);
  }

  /** Counts a search of a block, and says whether the copy can serve it. May use the stack's free room. */
  serves(block: Block): boolean {
    const { grid } = this;
    // If the last rest paid, so will this one, most likely.
    const hasPaid = this.debt <= 0;
    const revision = grid.revision();
    if (revision !== this.revision) {
      this.revision = revision;
      this.isTried = this.isPacked = false;
      this.debt = PRICE * grid.members.size;
    }
    if (this.debt > 0) this.debt -= block.columns * block.rows;
    if (hasPaid && !this.isTried) {
      this.isTried = true;
      this.isPacked = this.pack();
    }
    return this.isPacked;
  }

  /** Writes the members of a block that are in a region to `out` from `from`, and returns their end. */
  list(
    block: Block,
    region: OverlapSearch,
    isBall: boolean,
    out: Int32Array,
    from: number,
  ): number {
    const { points, starts, columns } = this;
    const { x: x0, y: y0, x1, y1 } = region;
    const { scale, squared } = region.radius;
    const left = Math.max(block.column, this.column);
    const right = Math.min(block.column + block.columns, this.column + columns);
    const low = Math.max(block.row, this.row);
    const high = Math.min(block.row + block.rows, this.row + this.rows);
    if (left >= right || low >= high) return from;
    const width = (right - left) | 0;
    const last = Math.imul(high - this.row, columns);
    let end = from | 0;
    let cell = (Math.imul(low - this.row, columns) + (left - this.column)) | 0;
    for (; cell < last; cell = (cell + columns) | 0) {
      const to = starts[(cell + width) | 0];
      for (let at = starts[cell]; at < to; at = (at + 3) | 0) {
        const x = points[at];
        const y = points[(at + 1) | 0];
        out[end] = points[(at + 2) | 0];
        const dx = (x - x0) * scale;
        const dy = (y - y0) * scale;
        if (isBall) end = (end + +(dx * dx + dy * dy <= squared)) | 0;
        else end = (end + (+(x >= x0) & +(x <= x1) & +(y >= y0) & +(y <= y1))) | 0;
      }
    }
    return end;
  }

  /** A counting sort. Returns false if the members are too scattered for it. */
  private pack(): boolean {
    const { grid, points, starts } = this;
    const { ints, doubles } = grid;
    const { stack } = grid.membership.core;
    const items = stack.reserve(grid.members.size);
    const end = grid.listAll(items, stack.top);
    if (!this.fit(items, stack.top, end)) return false;

    // Counts go two cells further on. Summing makes starts of them one further on, and filling
    // moves those to the ends of their cells, which are the starts of the next.
    const last = this.columns * this.rows + 1;
    starts.fill(0, 0, last + 1);
    for (let i = stack.top; i < end; i++) starts[this.cellOf(items[i]) + 2] += 3;
    for (let cell = 0, sum = 0; cell <= last; cell++) starts[cell] = sum = (sum + starts[cell]) | 0;
    for (let i = stack.top; i < end; i++) {
      if (prevInChain(ints, 2 * NARROW, items[i]) > 0) continue;
      for (let e = items[i]; e !== NONE; e = nextInChain(ints, 2 * NARROW, e)) {
        const at = (starts[this.cellOf(e) + 1] += 3) - 3;
        points[at] = doubles[e * NARROW + X];
        points[at + 1] = doubles[e * NARROW + Y];
        points[at + 2] = e;
      }
    }
    return true;
  }

  /** Finds the box around some members, unless there are none or it is too large. */
  private fit(items: Int32Array, start: number, end: number): boolean {
    const { ints } = this.grid;
    if (start === end) return false;
    let left = ints[2 * NARROW * items[start] + COLUMN];
    let low = ints[2 * NARROW * items[start] + ROW];
    let right = left;
    let high = low;
    for (let i = start; i < end; i++) {
      const column = ints[2 * NARROW * items[i] + COLUMN];
      const row = ints[2 * NARROW * items[i] + ROW];
      left = Math.min(left, column);
      right = Math.max(right, column);
      low = Math.min(low, row);
      high = Math.max(high, row);
    }
    if (Math.min(left, low) <= -FARTHEST || Math.max(right, high) >= FARTHEST) return false;
    if ((right - left + 1) * (high - low + 1) > MOST_CELLS * (end - start)) return false;
    this.column = left;
    this.row = low;
    this.columns = right - left + 1;
    this.rows = high - low + 1;
    return true;
  }

  private cellOf(entity: number): number {
    const { ints } = this.grid;
    const at = Math.imul(entity, 2 * NARROW);
    return (
      (Math.imul(ints[at | ROW] - this.row, this.columns) + ints[at | COLUMN] - this.column) | 0
    );
  }
}
