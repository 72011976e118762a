import * as chain from "../../../algorithms/chain.js";
import { NONE } from "../../../world/entities/entity.js";
import type { CellRange } from "../storage/cells.js";
import { COLUMN, NARROW_DOUBLES, NARROW_INTS, ROW, X, Y } from "../storage/entry.js";
import type { Grid } from "../storage/grid.js";
import type { Distance } from "./distance.js";

/** Packing costs about as much as looking up this many cells for each member. */
const PACKING_COST = 3;
/** Points are not packed if their bounding box has more than this many cells for each of them. */
const MAX_CELLS_PER_POINT = 8;
/** Within this cell coordinate, no range of cells that meets the bounding box can wrap around. */
const MAX_PACKED_CELL = 2 ** 30;

/** A circle with its centre at `x` and `y`, or a box from there to `x1` and `y1`. */
interface SearchArea {
  readonly x: number;
  readonly y: number;
  readonly x1: number;
  readonly y1: number;
  readonly radius: Distance;
}

/**
 * A copy of a narrow grid's points, sorted by row and then by column, for a grid that is searched
 * many times between changes. Each row of cells in a search is then one contiguous stretch of
 * memory. Every cell keeps the order of its chain, so the copy changes no result, and snapshots
 * leave it out.
 */
export class PackedPoints {
  /** The x, y and entity of each point. Single precision holds any entity exactly. */
  private readonly points: Float32Array | Float64Array;
  /** The index in `points` at which each cell of the bounding box starts. */
  private readonly starts: Int32Array;
  /** The bounding box of the members: its lowest cell, and how many cells it spans. */
  private column = 0;
  private row = 0;
  private columns = 0;
  private rows = 0;
  /** How many more cells must be looked up, since the last change, for a copy to repay its cost. */
  private lookupsLeft = 1;
  /** The grid's revision at the latest search. */
  private revision = -1;
  /** Whether packing has been tried for this revision, and whether it succeeded. */
  private hasTried = false;
  private isPacked = false;

  constructor(private readonly grid: Grid) {
    const { capacity } = grid.membership.core;
    const isSingle = grid.listSources().every(({ column }) => column instanceof Float32Array);
    this.points = new (isSingle ? Float32Array : Float64Array)(3 * capacity);
    this.starts = new Int32Array(MAX_CELLS_PER_POINT * capacity + 2);
  }

  /**
   * Counts a search of `range`, builds the copy if that has become worthwhile, and returns whether
   * `list` can be used. It may overwrite what lies above the top of the world's stack.
   */
  prepare(range: CellRange): boolean {
    const { grid } = this;
    // Build the sorted copy once there have been enough searches to repay its cost. This is read
    // before a new revision resets the count, so after a change the copy is built at once if the
    // previous revision was searched that much.
    const isWorthPacking = this.lookupsLeft <= 0;
    const revision = grid.revision();
    if (revision !== this.revision) {
      this.revision = revision;
      this.hasTried = this.isPacked = false;
      this.lookupsLeft = PACKING_COST * grid.members.size;
    }
    if (this.lookupsLeft > 0) this.lookupsLeft -= range.columns * range.rows;
    if (isWorthPacking && !this.hasTried) {
      this.hasTried = true;
      this.isPacked = this.pack();
    }
    return this.isPacked;
  }

  /**
   * Writes the members in `range` that lie within `area` to `out` from index `from`, and returns
   * the new end. It writes every candidate and counts only the matches, to avoid a branch.
   */
  list(range: CellRange, area: SearchArea, isBall: boolean, out: Int32Array, from: number): number {
    const { points, starts, columns } = this;
    const { x: x0, y: y0, x1, y1 } = area;
    const { scale, squared } = area.radius;
    const left = Math.max(range.column, this.column);
    const right = Math.min(range.column + range.columns, this.column + columns);
    const low = Math.max(range.row, this.row);
    const high = Math.min(range.row + range.rows, this.row + this.rows);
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

  /** Builds the copy by a counting sort. Returns false if the points are none or too sparse. */
  private pack(): boolean {
    const { grid, points, starts } = this;
    const { ints, doubles } = grid;
    const { stack } = grid.membership.core;
    const items = stack.reserve(grid.members.size);
    const end = grid.listAll(items, stack.top);
    if (!this.findBounds(items, stack.top, end)) return false;

    // Each cell's size is counted at `cell + 2`, so the running sum leaves its start at `cell + 1`.
    // Filling the cell advances that to its end, which is the start of the next cell, as `list`
    // needs.
    const last = this.columns * this.rows + 1;
    starts.fill(0, 0, last + 1);
    for (let i = stack.top; i < end; i++) starts[this.cellOf(items[i]) + 2] += 3;
    for (let cell = 0, sum = 0; cell <= last; cell++) starts[cell] = sum = (sum + starts[cell]) | 0;
    for (let i = stack.top; i < end; i++) {
      // Copy whole chains, each from its head, so that every cell keeps its order.
      if (chain.prev(ints, NARROW_INTS, items[i]) > 0) continue;
      for (let e = items[i]; e !== NONE; e = chain.next(ints, NARROW_INTS, e)) {
        const at = (starts[this.cellOf(e) + 1] += 3) - 3;
        points[at] = doubles[e * NARROW_DOUBLES + X];
        points[at + 1] = doubles[e * NARROW_DOUBLES + Y];
        points[at + 2] = e;
      }
    }
    return true;
  }

  /** Sets the bounding box for the listed members. Returns false if it is empty or too large. */
  private findBounds(items: Int32Array, start: number, end: number): boolean {
    const { ints } = this.grid;
    if (start === end) return false;
    let left = ints[NARROW_INTS * items[start] + COLUMN];
    let low = ints[NARROW_INTS * items[start] + ROW];
    let right = left;
    let high = low;
    for (let i = start; i < end; i++) {
      const column = ints[NARROW_INTS * items[i] + COLUMN];
      const row = ints[NARROW_INTS * items[i] + ROW];
      left = Math.min(left, column);
      right = Math.max(right, column);
      low = Math.min(low, row);
      high = Math.max(high, row);
    }
    if (Math.min(left, low) <= -MAX_PACKED_CELL || Math.max(right, high) >= MAX_PACKED_CELL)
      return false;
    if ((right - left + 1) * (high - low + 1) > MAX_CELLS_PER_POINT * (end - start)) return false;
    this.column = left;
    this.row = low;
    this.columns = right - left + 1;
    this.rows = high - low + 1;
    return true;
  }

  /** The index of an entity's cell within the bounding box. */
  private cellOf(entity: number): number {
    const { ints } = this.grid;
    const at = Math.imul(entity, NARROW_INTS);
    const rowStart = Math.imul(ints[at | ROW] - this.row, this.columns);
    return (rowStart + ints[at | COLUMN] - this.column) | 0;
  }
}
