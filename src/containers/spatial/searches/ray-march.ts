import type { Stack } from "../../../algorithms/stack.js";
import { Block } from "../storage/cells.js";
import { FARTHEST_CELL, SLACK } from "./distance.js";
import { Extents } from "../storage/level-bounds.js";
import type { Grid } from "../storage/grid.js";
import type { Ray } from "./ray.js";
import { Body } from "../storage/entry.js";

/** More than the relative error of any coordinate here, or of the test for a hit. */
const ERROR = 2 ** -48;
/** The same, for numbers so small that their error is not relative. */
const LEAST_WIDTH = 2 ** -1060;
/** A level with no more members than this is not worth a march. */
const FEW = 8;

/**
 * Gathers what a ray hits. On each level it crosses the box of the members one slab of cells at a
 * time, along the ray's major axis, so it meets no cell twice:
 *
 *     . . . # # #
 *     . # # # # .      each column is a slab
 *     # # # . . .
 *
 * Once that has cost as much as looking at every member of the level would, it does that instead.
 * A "run" is a distance from the origin along the major axis.
 */
export class RayMarch {
  /** It gathers the hits that are farther than `floor`, and no farther than `limit`. */
  floor = NaN;
  limit = NaN;
  /** Each hit brings `limit` down to this far beyond it. */
  span = NaN;
  /** The runs between which the ray is near the box of the level. */
  private entry = NaN;
  private exit = NaN;
  /** The lowest cell of a slab, and then how many it spans, along each axis. */
  private readonly slab = new Float64Array(6);
  private readonly block = new Block();
  private readonly body = new Body();
  private readonly extents: Extents;
  private readonly stack: Stack;

  constructor(
    private readonly grid: Grid,
    private readonly ray: Ray,
    private readonly heapKeys: Float64Array,
  ) {
    this.extents = grid.extents ??= new Extents(grid);
    this.stack = grid.membership.core.stack;
  }

  /** Pushes the hits on the world's stack, and writes their distances to `heapKeys`. */
  gather(): void {
    const { grid, stack, heapKeys } = this;
    const { occupied } = grid.levels;
    const base = stack.top;
    // Large cells are the quickest to cross, and a hit among them shortens the way through the rest.
    for (let level = occupied.last(); level !== 0; level = occupied.prev(level)) {
      const count = grid.countAt(level);
      const start = stack.top;
      stack.reserve(count + 1);
      const steps = count > FEW ? this.march(level) : count;
      if (steps >= count) {
        stack.top = start;
        this.keepHits(grid.listLevel(level, stack.items, start));
      }
      if (count > FEW) this.extents.charge(level, steps);
    }
    const { items, top } = stack;
    stack.top = base;
    for (let i = base; i < top; i++) {
      if (heapKeys[2 * items[i]] <= this.limit) items[stack.top++] = items[i];
    }
  }

  /** Returns how many steps it took or, if it gave up, how many members the level has. */
  private march(level: number): number {
    const { grid, ray, slab } = this;
    const { origin, direction, major } = ray;
    const { lows, highs } = this.extents;
    const budget = grid.countAt(level);
    const side = grid.levels.sides[level];
    const width = (ray.thickness + grid.levels.maxRadii[level]) * SLACK + LEAST_WIDTH;
    const pace = Math.abs(direction[major]);
    const sign = direction[major] > 0 ? 1 : -1;
    const runPerDistance = pace / ray.norm;
    this.clip(level);
    const entry = Math.max(
      this.entry,
      Math.max(this.floor, 0) * runPerDistance * (1 - ERROR) - 2 * width,
    );
    if (entry > this.exit) return 0;

    const lowest = lows[3 * level + major];
    const highest = highs[3 * level + major];
    const start = origin[major] + sign * entry;
    const early = start - sign * (Math.abs(start) + Math.abs(entry)) * ERROR;
    let cell = Math.floor(Math.min(Math.max(early, lowest), highest) / side);
    const lastCell = Math.floor((sign > 0 ? highest : lowest) / side);
    let steps = 0;
    for (; !((cell - lastCell) * sign > 0); cell += sign) {
      const face = (sign > 0 ? cell : cell + 1) * side;
      const doubt = (Math.abs(face) + Math.abs(origin[major]) + side) * ERROR;
      const near = (face - origin[major]) * sign - doubt;
      const far = near + side + 2 * doubt;
      if (near > this.exit || near > this.limit * runPerDistance * (1 + ERROR) + 2 * width) break;
      for (let axis = 0; axis < 3; axis++) {
        slab[axis] = cell;
        slab[3 + axis] = 1;
        if (axis === major) continue;
        const slope = direction[axis] / pace;
        const from = origin[axis] + slope * (slope < 0 ? far : near);
        const to = origin[axis] + slope * (slope < 0 ? near : far);
        const error = (Math.abs(origin[axis]) + Math.abs(from) + Math.abs(to)) * ERROR;
        const margin = width * Math.sqrt(1 + slope * slope) + error;
        slab[axis] = Math.floor(Math.max(from - margin, lows[3 * level + axis]) / side);
        const last = Math.floor(Math.min(to + margin, highs[3 * level + axis]) / side);
        slab[3 + axis] = Math.max(last - slab[axis] + 1, 0);
      }
      const total = steps + 1 + slab[3] * slab[4] * slab[5];
      const isNear = Math.abs(slab[0]) + Math.abs(slab[1]) + Math.abs(slab[2]) < FARTHEST_CELL;
      if (!(isNear && total < budget)) return budget;
      steps = total | 0;
      this.crossSlab(level);
    }
    return steps;
  }

  /** Sets `entry` and `exit`. Where a number overflows they may be NaN, and the march gives up. */
  private clip(level: number): void {
    const { origin, direction, major, thickness } = this.ray;
    const { lows, highs } = this.extents;
    const width = 2 * (thickness + this.grid.levels.maxRadii[level]) + LEAST_WIDTH;
    this.entry = -Infinity;
    this.exit = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const slope = direction[axis] / Math.abs(direction[major]);
      const low = lows[3 * level + axis] - origin[axis];
      const high = highs[3 * level + axis] - origin[axis];
      const from = low - width - Math.abs(low) * ERROR;
      const to = high + width + Math.abs(high) * ERROR;
      if (slope !== 0) {
        this.entry = Math.max(this.entry, (slope > 0 ? from : to) / slope);
        this.exit = Math.min(this.exit, (slope > 0 ? to : from) / slope);
      } else if (from > 0 || to < 0) this.exit = -Infinity;
    }
  }

  private crossSlab(level: number): void {
    const { block, slab, stack } = this;
    block.level = level;
    block.column = slab[0] | 0;
    block.row = slab[1] | 0;
    block.layer = slab[2] | 0;
    block.columns = slab[3] | 0;
    block.rows = slab[4] | 0;
    block.layers = slab[5] | 0;
    if (slab[3] * slab[4] * slab[5] === 0) return;
    this.keepHits(this.grid.cells.list(block, stack.items, stack.top));
  }

  /** Pushes the hits among the candidates that lie above the top of the stack, up to `end`. */
  private keepHits(end: number): void {
    const { grid, ray, body, stack, heapKeys } = this;
    const { items } = stack;
    for (let i = stack.top; i < end; i++) {
      const e = items[i];
      grid.read(e, body);
      if (!ray.hits(body) || !(ray.distance > this.floor && ray.distance <= this.limit)) continue;
      this.limit = Math.min(this.limit, ray.distance + this.span);
      heapKeys[2 * e] = ray.distance;
      items[stack.top++] = e;
    }
  }
}
