import type { Visitor } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import { Block } from "../storage/cells.js";
import { Distance, FARTHEST_CELL, Offset, SLACK } from "./distance.js";
import { HISTOGRAM_SCALE, type Grid } from "../storage/grid.js";
import { BASE_LEVEL } from "../storage/levels.js";
import { PackedPoints } from "./packed-points.js";
import { Body, NARROW, X, Y } from "../storage/entry.js";

export const BALL = 0;
export const BOX = 1;
export const CELL = 2;
export type Shape = typeof BALL | typeof BOX | typeof CELL;

/**
 * A ball, a box or a cell to search a grid with. Its numbers are fields, not arguments, because a
 * double is boxed when it crosses a call; the allocation benchmarks guard this.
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
  readonly radius = new Distance();
  /** Whether the latest search had to look at every member. */
  wasScan = false;
  private readonly grid: Grid;
  private packed: PackedPoints | undefined = undefined;
  private readonly block = new Block();
  private readonly body = new Body();
  private readonly offset = new Offset();

  constructor(private readonly internals: ContainerInternals<Grid>) {
    this.grid = internals.structure;
  }

  /**
   * Visits the members that overlap the shape. With no `visit`, leaves them on the world's stack.
   *
   * This is one long function so that V8 will not inline it. The methods that call it then stay
   * small enough to be inlined themselves, and a user's coordinates reach here unboxed.
   */
  search<Arg>(shape: Shape, visit: Visitor<Arg> | undefined, arg: Arg): void {
    const { grid, internals, block, x, y, z } = this;
    if (shape !== BALL) this.radius.length = 0;
    const radius = this.radius.length;
    if (shape !== BOX) {
      if (!Number.isFinite(x) || !Number.isFinite(y) || !Number.isFinite(z) || radius < 0) return;
      this.x1 = x;
      this.y1 = y;
      this.z1 = z;
    } else if (!(x <= this.x1 && y <= this.y1 && z <= this.z1)) return;
    if (grid.widthHistograms.length !== 0 && shape !== CELL && visit !== undefined) this.tally();

    const { occupied, sides, maxRadii } = grid.levels;
    const { stack } = internals.core;
    const base = stack.top;
    // One more, since a candidate is written before it is judged.
    const items = stack.reserve(grid.members.size + 1);
    let end = base;
    let isSifted = false;
    this.radius.square();
    this.wasScan = true;
    for (let level = BASE_LEVEL; level !== 0; level = grid.hasRadii ? occupied.next(level) : 0) {
      const count = grid.countAt(level);
      if (count === 0) continue;
      // How far outside the point or the box the centre of a match can be.
      let margin = (radius + maxRadii[level]) * SLACK;
      if (shape === CELL) margin = level === BASE_LEVEL ? 0 : 2 * grid.cellSize;
      const side = sides[level];
      const column = Math.floor((x - margin) / side);
      const row = Math.floor((y - margin) / side);
      const layer = grid.hasDepth ? Math.floor((z - margin) / side) : 0;
      const columns = Math.floor((this.x1 + margin) / side) - column + 1;
      const rows = Math.floor((this.y1 + margin) / side) - row + 1;
      const layers = grid.hasDepth ? Math.floor((this.z1 + margin) / side) - layer + 1 : 1;
      const isNear = Math.abs(column) + Math.abs(row) + Math.abs(layer) < FARTHEST_CELL;
      if (isNear && columns * rows * layers <= count) {
        block.level = level;
        block.column = column | 0;
        block.row = row | 0;
        block.layer = layer | 0;
        block.columns = columns | 0;
        block.rows = rows | 0;
        block.layers = layers | 0;
        this.wasScan = false;
        if (!grid.isWide && shape !== CELL) {
          const packed = (this.packed ??= new PackedPoints(grid));
          isSifted = packed.serves(block);
          if (isSifted) end = packed.list(block, this, shape === BALL, items, end);
        }
        if (!isSifted) end = grid.cells.list(block, items, end);
      } else end = grid.listLevel(level, items, end);
    }

    if (isSifted) stack.top = end;
    else if (shape === CELL) stack.top = this.keepInCell(items, base, end);
    else if (grid.isWide) stack.top = this.keepBodies(items, base, end);
    else if (shape === BALL) stack.top = this.keepPointsInCircle(items, base, end);
    else stack.top = this.keepPointsInBox(items, base, end);
    if (visit !== undefined) internals.visitStacked(base, visit, arg);
  }

  /** Leaves the matches on the world's stack, for a search that says nothing of the right cell size. */
  pushMatches(shape: Shape): void {
    this.search(shape, undefined, undefined);
  }

  private tally(): void {
    const { widthHistograms, cellSize } = this.grid;
    const side = Math.max(this.x1 - this.x, this.y1 - this.y, this.z1 - this.z);
    const cells = (side + 2 * this.radius.length) / cellSize;
    const place = 32 - Math.clz32(Math.min(cells * HISTOGRAM_SCALE, 2 ** 30));
    for (let i = 0; i < widthHistograms.length; i++) widthHistograms[i][place]++;
  }

  // Each of these keeps the matches among `items` from `start` to `end`, and returns their end.
  // They write each candidate and count only the matches, since a branch would be mispredicted.

  /** A ball is a box of no size, with a radius. */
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
      const at = Math.imul((items[kept] = items[i]), NARROW);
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
      const at = Math.imul((items[kept] = items[i]), NARROW);
      const x = doubles[at | X];
      const y = doubles[at | Y];
      kept = (kept + (+(x >= x0) & +(x <= x1) & +(y >= y0) & +(y <= y1))) | 0;
    }
    return kept;
  }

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
      // Very far out, the numbers of different cells round to the same double.
      const apart = Math.max(Math.abs(body.x - x), Math.abs(body.y - y), Math.abs(body.z - z));
      if (isInCell && apart <= 2 * side) items[kept++] = items[i];
    }
    return kept;
  }
}
