import type { Visitor } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import { CellRange } from "../storage/cells.js";
import { Body, NARROW_DOUBLES, X, Y } from "../storage/entry.js";
import { HISTOGRAM_SCALE, type Grid } from "../storage/grid.js";
import { BASE_LEVEL } from "../storage/levels.js";
import { Distance, MAX_COUNTABLE_CELL, Offset, ROUNDING_SLACK } from "./distance.js";
import { PackedPoints } from "./packed-points.js";

// The shapes to search with. A ball in a plane is a disc. `CELL` is the cell that holds a point.
export const BALL = 0;
export const BOX = 1;
export const CELL = 2;
export type OverlapShape = typeof BALL | typeof BOX | typeof CELL;

/**
 * Finds the members that overlap a ball or a box, or whose centres are in one cell. On each level
 * it lists the candidates in the cells that the shape covers, and then tests each of them exactly.
 *
 * Set the coordinates, then call `search`. They are fields because V8 boxes a double that is passed
 * to a call it has not inlined. The allocation benchmarks guard this.
 */
export class OverlapSearch {
  /** The centre of a ball, a point in a cell, or the low corner of a box. In a plane, z stays 0. */
  x = NaN;
  y = NaN;
  z = 0;
  /** The high corner of a box. */
  x1 = NaN;
  y1 = NaN;
  z1 = 0;
  /** The radius of a ball. */
  readonly radius = new Distance();
  /** Whether the latest search scanned the members of every level, and looked up no cells. */
  wasScan = false;
  private readonly grid: Grid;
  /** Created by the first search of a narrow grid that can use it. */
  private packed: PackedPoints | undefined = undefined;
  private readonly range = new CellRange();
  private readonly body = new Body();
  private readonly offset = new Offset();

  constructor(private readonly container: ContainerInternals<Grid>) {
    this.grid = container.structure;
  }

  /**
   * Visits the matches in a safe walk. With no `visit`, it leaves them on the world's stack.
   *
   * This is one long function so that V8 will not inline it. The methods that call it then stay
   * small enough to be inlined themselves, and a user's coordinates arrive here unboxed.
   */
  search<Arg>(shape: OverlapShape, visit: Visitor<Arg> | undefined, arg: Arg): void {
    const { grid, container, range, x, y, z } = this;
    if (shape !== BALL) this.radius.length = 0;
    const radius = this.radius.length;
    if (shape !== BOX) {
      if (!Number.isFinite(x) || !Number.isFinite(y) || !Number.isFinite(z) || radius < 0) return;
      this.x1 = x;
      this.y1 = y;
      this.z1 = z;
    } else if (!(x <= this.x1 && y <= this.y1 && z <= this.z1)) return;
    if (grid.widthHistograms.length !== 0 && shape !== CELL && visit !== undefined)
      this.recordWidth();

    const { occupied, sides, maxRadii } = grid.levels;
    const { stack } = container.core;
    const base = stack.top;
    // One extra item is needed, because each candidate is written before it is tested.
    const items = stack.reserve(grid.members.size + 1);
    let end = base;
    // The packed copy tests its candidates as it lists them.
    let isTested = false;
    this.radius.square();
    this.wasScan = true;
    for (let level = BASE_LEVEL; level !== 0; level = grid.hasRadii ? occupied.next(level) : 0) {
      const count = grid.countAt(level);
      if (count === 0) continue;
      // How far outside the point or the box the centre of a match can be.
      let margin = (radius + maxRadii[level]) * ROUNDING_SLACK;
      // On a higher level, a search of a cell must cover all that `keepInCell` could accept.
      if (shape === CELL) margin = level === BASE_LEVEL ? 0 : 2 * grid.cellSize;
      const side = sides[level];
      const column = Math.floor((x - margin) / side);
      const row = Math.floor((y - margin) / side);
      const layer = grid.hasDepth ? Math.floor((z - margin) / side) : 0;
      const columns = Math.floor((this.x1 + margin) / side) - column + 1;
      const rows = Math.floor((this.y1 + margin) / side) - row + 1;
      const layers = grid.hasDepth ? Math.floor((this.z1 + margin) / side) - layer + 1 : 1;
      const isCountable = Math.abs(column) + Math.abs(row) + Math.abs(layer) < MAX_COUNTABLE_CELL;
      // Look up the cells, unless it is quicker to scan all the members of the level.
      if (isCountable && columns * rows * layers <= count) {
        range.level = level;
        range.column = column | 0;
        range.row = row | 0;
        range.layer = layer | 0;
        range.columns = columns | 0;
        range.rows = rows | 0;
        range.layers = layers | 0;
        this.wasScan = false;
        if (!grid.isWide && shape !== CELL) {
          const packed = (this.packed ??= new PackedPoints(grid));
          isTested = packed.prepare(range);
          if (isTested) end = packed.list(range, this, shape === BALL, items, end);
        }
        if (!isTested) end = grid.cells.list(range, items, end);
      } else end = grid.listLevel(level, items, end);
    }

    if (!isTested) {
      if (shape === CELL) end = this.keepInCell(items, base, end);
      else if (grid.isWide) end = this.keepBodies(items, base, end);
      else if (shape === BALL) end = this.keepPointsInCircle(items, base, end);
      else end = this.keepPointsInBox(items, base, end);
    }
    stack.top += end - base;
    if (visit !== undefined) container.visitStacked(base, visit, arg);
  }

  /**
   * Pushes the matches on the world's stack, for the caller to pop. It is left out of the width
   * histograms, since the width of such a search says nothing about the right cell size.
   */
  pushMatches(shape: OverlapShape): void {
    this.search(shape, undefined, undefined);
  }

  /** Counts this search in each of the grid's width histograms. */
  private recordWidth(): void {
    const { widthHistograms, cellSize } = this.grid;
    const side = Math.max(this.x1 - this.x, this.y1 - this.y, this.z1 - this.z);
    const cells = (side + 2 * this.radius.length) / cellSize;
    const bin = 32 - Math.clz32(Math.min(cells * HISTOGRAM_SCALE, 2 ** 30));
    for (let i = 0; i < widthHistograms.length; i++) widthHistograms[i][bin]++;
  }

  // Each method below keeps the matches among `items` from `start` to `end`, and returns their end.
  // The first three write every candidate and count only the matches, because a branch would be
  // mispredicted.

  /** Tests the members of a wide grid. It treats a ball as a box of no size that has a radius. */
  private keepBodies(items: Int32Array, start: number, end: number): number {
    const { grid, body, offset, x, y, z, x1, y1, z1 } = this;
    const radius = this.radius.length;
    let kept = start;
    for (let i = start; i < end; i++) {
      grid.read(items[i], body);
      offset.x = Math.max(x - body.x, body.x - x1, 0);
      offset.y = Math.max(y - body.y, body.y - y1, 0);
      offset.z = Math.max(z - body.z, body.z - z1, 0);
      offset.length = radius + body.radius;
      items[kept] = items[i];
      kept += +offset.isWithin();
    }
    return kept;
  }

  private keepPointsInCircle(items: Int32Array, start: number, end: number): number {
    const { x, y } = this;
    const { doubles } = this.grid;
    const { scale, squared } = this.radius;
    let kept = start | 0;
    for (let i = kept; i < end; i++) {
      const at = Math.imul((items[kept] = items[i]), NARROW_DOUBLES);
      const dx = (doubles[at | X] - x) * scale;
      const dy = (doubles[at | Y] - y) * scale;
      kept = (kept + +(dx * dx + dy * dy <= squared)) | 0;
    }
    return kept;
  }

  private keepPointsInBox(items: Int32Array, start: number, end: number): number {
    const { x: x0, y: y0, x1, y1 } = this;
    const { doubles } = this.grid;
    let kept = start | 0;
    for (let i = kept; i < end; i++) {
      const at = Math.imul((items[kept] = items[i]), NARROW_DOUBLES);
      const x = doubles[at | X];
      const y = doubles[at | Y];
      kept = (kept + (+(x >= x0) & +(x <= x1) & +(y >= y0) & +(y <= y1))) | 0;
    }
    return kept;
  }

  /** Keeps the members whose centres are in the same base-level cell as the point. */
  private keepInCell(items: Int32Array, start: number, end: number): number {
    const { grid, body, x, y, z } = this;
    const side = grid.cellSize;
    let kept = start;
    for (let i = start; i < end; i++) {
      grid.read(items[i], body);
      const isInCell =
        Math.floor(body.x / side) === Math.floor(x / side) &&
        Math.floor(body.y / side) === Math.floor(y / side) &&
        Math.floor(body.z / side) === Math.floor(z / side);
      // Very far from the origin, the coordinates of different cells round to the same double.
      const apart = Math.max(Math.abs(body.x - x), Math.abs(body.y - y), Math.abs(body.z - z));
      if (isInCell && apart <= 2 * side) items[kept++] = items[i];
    }
    return kept;
  }
}
