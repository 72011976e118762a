import type { Stack } from "../../../algorithms/stack.js";
import { CellRange } from "../storage/cells.js";
import { Body } from "../storage/entry.js";
import type { Grid } from "../storage/grid.js";
import { LevelBounds } from "../storage/level-bounds.js";
import { MAX_COUNTABLE_CELL, Offset, ROUNDING_SLACK } from "./distance.js";

/** An upper bound on the relative error of any coordinate here, and of the test for a hit. */
const EPSILON = 2 ** -48;
/** An upper bound on the absolute error of numbers so small that they lose precision. */
const MIN_WIDTH = 2 ** -1060;
/** A level with no more members than this is always scanned. */
const SCAN_THRESHOLD = 8;

/** A ray, or the path of a swept ball, with the exact test of whether it hits a body. */
export class Ray {
  readonly origin = new Float64Array(3);
  readonly direction = new Float64Array(3);
  /** The radius of the swept ball, or 0. */
  thickness = NaN;
  /** The major axis, along which `direction` has its largest component. */
  major = 0;
  /** The length of `direction`. */
  norm = NaN;
  /** The distance along the ray at which it enters the body of the latest hit. */
  distance = NaN;
  private normSquared = NaN;
  private readonly offset = new Offset();

  /**
   * Call this after setting `direction`, which must be finite and not zero. It finds the major
   * axis, and scales the direction so that no product with it overflows. It scales by powers of
   * two, because a unit vector would be rounded, and would miss points that lie exactly on the ray.
   */
  prepare(): void {
    const { direction } = this;
    let major = Math.abs(direction[1]) > Math.abs(direction[0]) ? 1 : 0;
    if (Math.abs(direction[2]) > Math.abs(direction[major])) major = 2;
    for (;;) {
      const size = Math.abs(direction[major]);
      if (size > 1 / 32 && size <= 1 / 2) break;
      for (let axis = 0; axis < 3; axis++) direction[axis] *= size > 1 / 2 ? 1 / 16 : 16;
    }
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    this.major = major;
    this.normSquared = x * x + y * y + z * z;
    this.norm = Math.sqrt(this.normSquared);
  }

  /** Whether the ray hits a body. If so it sets `distance`, to 0 if the ray starts inside. */
  hits(body: Body): boolean {
    const { origin, direction, offset } = this;
    const x = (offset.x = body.x - origin[0]);
    const y = (offset.y = body.y - origin[1]);
    const z = (offset.z = body.z - origin[2]);
    offset.length = body.radius + this.thickness;
    this.distance = 0;
    if (offset.isWithin()) return true;

    const dx = direction[0];
    const dy = direction[1];
    const dz = direction[2];
    const { scale, squared } = offset;
    // The cross product gives the distance from the line without subtracting one large square from
    // another, which would lose precision.
    const u = (y * dz - z * dy) * scale;
    const v = (z * dx - x * dz) * scale;
    const w = (x * dy - y * dx) * scale;
    const discriminant = squared * this.normSquared - (u * u + v * v + w * w);
    if (!(discriminant >= 0)) return false;
    const along = x * dx + y * dy + z * dz;
    this.distance = Math.max((along - Math.sqrt(discriminant) / scale) / this.norm, 0);
    return along > 0;
  }
}

/**
 * Finds the members that a ray hits. On each level it crosses the members' bounding box along the
 * ray's major axis, one slab of cells at a time, so it looks up no cell twice:
 *
 *     . . . # # #
 *     . # # # # .      each column of # is a slab
 *     # # # . . .
 *
 * A step is one slab or one cell. If a level would take as many steps as it has members, the march
 * gives up and scans those members instead.
 */
export class RayMarch {
  /** It finds the hits that are farther than `minDistance`, and no farther than `maxDistance`. */
  minDistance = NaN;
  maxDistance = NaN;
  /** Each hit lowers `maxDistance` to at most this far beyond the hit. */
  lookahead = NaN;
  /** Where the ray enters and leaves the level's padded box, measured along the major axis. */
  private enterAt = NaN;
  private exitAt = NaN;
  /** The x, y and z of the lowest cell in the current slab, then its extent in cells on each. */
  private readonly slab = new Float64Array(6);
  private readonly range = new CellRange();
  private readonly body = new Body();
  private readonly bounds: LevelBounds;
  private readonly stack: Stack;

  constructor(
    private readonly grid: Grid,
    private readonly ray: Ray,
    private readonly heapKeys: Float64Array,
  ) {
    this.stack = grid.membership.core.stack;
    this.bounds = grid.bounds ??= new LevelBounds(grid, this.stack);
  }

  /** Pushes the hits on the world's stack, and writes their distances to `heapKeys`. */
  pushHits(): void {
    const { grid, stack, heapKeys } = this;
    const { occupied } = grid.levels;
    const base = stack.top;
    // Start with the largest cells. They are the quickest to cross, and a hit among them shortens
    // the ray for the lower levels.
    for (let level = occupied.last(); level !== 0; level = occupied.prev(level)) {
      const count = grid.countAt(level);
      const start = stack.top;
      stack.reserve(count + 1);
      const steps = count > SCAN_THRESHOLD ? this.march(level) : count;
      if (steps >= count) {
        // eslint-disable-next-line no-restricted-syntax -- It drops the hits of an abandoned march.
        stack.top = start;
        this.keepHits(grid.listLevel(level, stack.items, start));
      }
      if (count > SCAN_THRESHOLD) this.bounds.countSteps(level, steps);
    }
    // Drop the hits that were pushed before a nearer one lowered `maxDistance`.
    const { items, top } = stack;
    // eslint-disable-next-line no-restricted-syntax -- It filters a list that the caller pops.
    stack.top = base;
    for (let i = base; i < top; i++) {
      if (heapKeys[2 * items[i]] <= this.maxDistance) items[stack.top++] = items[i];
    }
  }

  /** Pushes a level's hits. Returns the steps taken or, if it gave up, the level's member count. */
  private march(level: number): number {
    const { grid, ray, slab } = this;
    const { origin, direction, major } = ray;
    const { lows, highs } = this.bounds;
    const budget = grid.countAt(level);
    const side = grid.levels.sides[level];
    // How far from the ray the centre of a hit can be.
    const width = (ray.thickness + grid.levels.maxRadii[level]) * ROUNDING_SLACK + MIN_WIDTH;
    const majorLength = Math.abs(direction[major]);
    const sign = direction[major] > 0 ? 1 : -1;
    const majorPerDistance = majorLength / ray.norm;
    this.clip(level);
    const resumeAt = Math.max(this.minDistance, 0) * majorPerDistance * (1 - EPSILON) - 2 * width;
    const enterAt = Math.max(this.enterAt, resumeAt);
    if (enterAt > this.exitAt) return 0;

    const lowest = lows[3 * level + major];
    const highest = highs[3 * level + major];
    const start = origin[major] + sign * enterAt;
    const paddedStart = start - sign * (Math.abs(start) + Math.abs(enterAt)) * EPSILON;
    let cell = Math.floor(Math.min(Math.max(paddedStart, lowest), highest) / side);
    const lastCell = Math.floor((sign > 0 ? highest : lowest) / side);
    let steps = 0;
    for (; !((cell - lastCell) * sign > 0); cell += sign) {
      // `near` and `far` are the slab's two faces, measured from the origin along the major axis.
      const face = (sign > 0 ? cell : cell + 1) * side;
      const tolerance = (Math.abs(face) + Math.abs(origin[major]) + side) * EPSILON;
      const near = (face - origin[major]) * sign - tolerance;
      const far = near + side + 2 * tolerance;
      const stopAt = this.maxDistance * majorPerDistance * (1 + EPSILON) + 2 * width;
      if (near > this.exitAt || near > stopAt) break;
      for (let axis = 0; axis < 3; axis++) {
        slab[axis] = cell;
        slab[3 + axis] = 1;
        if (axis === major) continue;
        const slope = direction[axis] / majorLength;
        const from = origin[axis] + slope * (slope < 0 ? far : near);
        const to = origin[axis] + slope * (slope < 0 ? near : far);
        const error = (Math.abs(origin[axis]) + Math.abs(from) + Math.abs(to)) * EPSILON;
        const margin = width * Math.sqrt(1 + slope * slope) + error;
        slab[axis] = Math.floor(Math.max(from - margin, lows[3 * level + axis]) / side);
        const last = Math.floor(Math.min(to + margin, highs[3 * level + axis]) / side);
        slab[3 + axis] = Math.max(last - slab[axis] + 1, 0);
      }
      const total = steps + 1 + slab[3] * slab[4] * slab[5];
      const isCountable =
        Math.abs(slab[0]) + Math.abs(slab[1]) + Math.abs(slab[2]) < MAX_COUNTABLE_CELL;
      if (!(isCountable && total < budget)) return budget;
      steps = total | 0;
      this.searchSlab(level);
    }
    return steps;
  }

  /**
   * Clips the ray to a level's box, by setting `enterAt` and `exitAt`. If a number overflows they
   * may be NaN, and the march then gives up.
   */
  private clip(level: number): void {
    const { origin, direction, major, thickness } = this.ray;
    const { lows, highs } = this.bounds;
    const width = 2 * (thickness + this.grid.levels.maxRadii[level]) + MIN_WIDTH;
    this.enterAt = -Infinity;
    this.exitAt = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const slope = direction[axis] / Math.abs(direction[major]);
      const low = lows[3 * level + axis] - origin[axis];
      const high = highs[3 * level + axis] - origin[axis];
      const from = low - width - Math.abs(low) * EPSILON;
      const to = high + width + Math.abs(high) * EPSILON;
      if (slope !== 0) {
        this.enterAt = Math.max(this.enterAt, (slope > 0 ? from : to) / slope);
        this.exitAt = Math.min(this.exitAt, (slope > 0 ? to : from) / slope);
      } else if (from > 0 || to < 0) this.exitAt = -Infinity;
    }
  }

  /** Pushes the hits among the members of the current slab. */
  private searchSlab(level: number): void {
    const { range, slab, stack } = this;
    range.level = level;
    range.column = slab[0] | 0;
    range.row = slab[1] | 0;
    range.layer = slab[2] | 0;
    range.columns = slab[3] | 0;
    range.rows = slab[4] | 0;
    range.layers = slab[5] | 0;
    if (slab[3] * slab[4] * slab[5] === 0) return;
    this.keepHits(this.grid.cells.list(range, stack.items, stack.top));
  }

  /** Tests the candidates that lie above the top of the stack, up to `end`, and pushes the hits. */
  private keepHits(end: number): void {
    const { grid, ray, body, stack, heapKeys } = this;
    const { items } = stack;
    for (let i = stack.top; i < end; i++) {
      const e = items[i];
      grid.read(e, body);
      if (!ray.hits(body) || !(ray.distance > this.minDistance && ray.distance <= this.maxDistance))
        continue;
      this.maxDistance = Math.min(this.maxDistance, ray.distance + this.lookahead);
      heapKeys[2 * e] = ray.distance;
      items[stack.top++] = e;
    }
  }
}
