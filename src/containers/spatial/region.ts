import { nextInChain } from "../../links/chain.js";
import { NONE, STOP, type Entity, type Visitor } from "../../world/entity.js";
import type { Linkage } from "../linkage.js";
import { Distance, SLACK } from "./distance.js";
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
  x = NaN;
  y = NaN;
  readonly radius = new Distance();
  /** Whether the latest search had to look at every member. */
  wasScan = false;
  private isCircle = false;
  private readonly grid: Grid;

  constructor(private readonly linkage: Linkage<Grid>) {
    this.grid = linkage.structure;
  }

  /**
   * Visits the members in the circle or the box. With no `visit`, leaves them on the world's stack.
   *
   * This is one long function so that V8 will not inline it. The methods that call it then stay
   * small enough to be inlined themselves, and a user's coordinates reach here unboxed.
   */
  search<Arg>(isCircle: boolean, visit: Visitor<Arg> | undefined, arg: Arg): void {
    const { grid, linkage } = this;
    this.isCircle = isCircle;
    if (isCircle) {
      const { x, y } = this;
      const radius = this.radius.length;
      if (!Number.isFinite(x) || !Number.isFinite(y) || radius < 0) return;
      this.radius.square();
      this.left = x - radius * SLACK;
      this.right = x + radius * SLACK;
      this.top = y - radius * SLACK;
      this.bottom = y + radius * SLACK;
    } else if (!(this.left <= this.right && this.top <= this.bottom)) return;

    const left = Math.floor(this.left / grid.cellSize);
    const top = Math.floor(this.top / grid.cellSize);
    const columns = Math.floor(this.right / grid.cellSize) - left + 1;
    const rows = Math.floor(this.bottom / grid.cellSize) - top + 1;
    const isNear = Math.abs(left) < FARTHEST_CELL && Math.abs(top) < FARTHEST_CELL;
    this.wasScan = !(isNear && columns * rows <= grid.members.size);
    const { stack } = linkage.core;
    const base = stack.top;
    const items = stack.reserve(grid.members.size);
    const end = (stack.top = this.wasScan
      ? this.scanMembers(items, base)
      : this.scanCells(items, base, left | 0, top | 0, columns | 0, rows | 0));
    if (visit === undefined) return;

    const walk = linkage.walks.open(NONE);
    try {
      for (let i = base; i < end; i++) {
        const e = stack.items[i];
        if (linkage.hasStayed(walk, e) && visit(e, arg) === STOP) return;
      }
    } finally {
      stack.top = base;
      linkage.walks.close(walk);
    }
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
    const dx = (x - this.x) * this.radius.scale;
    const dy = (y - this.y) * this.radius.scale;
    return dx * dx + dy * dy <= this.radius.squared;
  }
}
