import { nextInChain } from "../../links/chain.js";
import { NONE, type Entity } from "../../world/entity.js";
import type { Stack } from "../../world/stack.js";
import { scaleFor, SLACK } from "./distance.js";
import { DOUBLES, INTS, X, Y, type Grid } from "./grid.js";

/** Beyond this, counting cells one by one no longer works in doubles. */
const FARTHEST_CELL = 2 ** 52;

/**
 * A box or a circle to search a grid with. Its numbers are fields, not arguments, because a double
 * is boxed when it crosses a call; the allocation benchmark guards this.
 */
export class Region {
  left = NaN;
  top = NaN;
  right = NaN;
  bottom = NaN;
  /** The circle, from which `pushCircle` works out the box. */
  x = NaN;
  y = NaN;
  radius = NaN;
  /** Whether the latest search had to look at every member. */
  wasScan = false;
  private isCircle = false;
  private scale = NaN;
  private limit = NaN;

  constructor(private readonly grid: Grid) {}

  /** Pushes the members in the box. */
  pushBox(stack: Stack): void {
    this.isCircle = false;
    this.push(stack);
  }

  /** Pushes the members in the circle. */
  pushCircle(stack: Stack): void {
    const { x, y, radius } = this;
    if (!Number.isFinite(x) || !Number.isFinite(y) || radius < 0) return;
    this.isCircle = true;
    this.scale = scaleFor(radius);
    this.limit = radius * this.scale * (radius * this.scale);
    this.left = x - radius * SLACK;
    this.right = x + radius * SLACK;
    this.top = y - radius * SLACK;
    this.bottom = y + radius * SLACK;
    this.push(stack);
  }

  private push(stack: Stack): void {
    if (!(this.left <= this.right && this.top <= this.bottom)) return;
    const { grid } = this;
    const left = Math.floor(this.left / grid.cellSize);
    const top = Math.floor(this.top / grid.cellSize);
    const columns = Math.floor(this.right / grid.cellSize) - left + 1;
    const rows = Math.floor(this.bottom / grid.cellSize) - top + 1;
    const isNear = Math.abs(left) < FARTHEST_CELL && Math.abs(top) < FARTHEST_CELL;
    this.wasScan = !(isNear && columns * rows <= grid.members.size);
    const items = stack.reserve(grid.members.size);
    stack.top = this.wasScan
      ? this.scanMembers(items, stack.top)
      : this.scanCells(items, stack.top, left | 0, top | 0, columns | 0, rows | 0);
  }

  private scanCells(
    out: Int32Array,
    count: number,
    left: number,
    top: number,
    columns: number,
    rows: number,
  ): number {
    const { grid } = this;
    const { ints } = grid;
    for (let j = 0; j < rows; j++) {
      const row = (top + j) | 0;
      for (let i = 0; i < columns; i++) {
        const column = (left + i) | 0;
        for (let e = grid.headOf(column, row); e !== NONE; e = nextInChain(ints, INTS, e)) {
          if (grid.isInCell(e, column, row) && this.contains(e)) out[count++] = e;
        }
      }
    }
    return count;
  }

  private scanMembers(out: Int32Array, count: number): number {
    const { grid } = this;
    for (let e = grid.first(); e !== NONE; e = grid.next(e)) {
      if (grid.isChained(e) && this.contains(e)) out[count++] = e;
    }
    return count;
  }

  private contains(entity: Entity): boolean {
    const x = this.grid.doubles[entity * DOUBLES + X];
    const y = this.grid.doubles[entity * DOUBLES + Y];
    if (!this.isCircle)
      return x >= this.left && x <= this.right && y >= this.top && y <= this.bottom;
    const dx = (x - this.x) * this.scale;
    const dy = (y - this.y) * this.scale;
    return dx * dx + dy * dy <= this.limit;
  }
}
