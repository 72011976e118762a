import type { Stack } from "../../../algorithms/stack.js";
import type { StateStream } from "../../../base/state-stream.js";
import type { Entity } from "../../../world/entities/entity.js";
import { X } from "./entry.js";
import type { Levels } from "./levels.js";

/** A level's box is refitted once rays have taken this many steps on it for each of its members. */
const STEPS_PER_REFIT = 8;

/** What the bounds need of their grid. */
interface BoundedGrid {
  readonly levels: Levels;
  readonly hasDepth: boolean;
  readonly doubles: Float64Array;
  readonly stride: number;
  countAt(level: number): number;
  listLevel(level: number, out: Int32Array, end: number): number;
}

/**
 * A bounding box around the members' centres on each level, which tells a ray where to start and
 * where to stop. A box grows as soon as a member is placed outside it. It does not shrink when a
 * member moves or leaves, but only when it is refitted. A box that is too large costs time, and
 * changes no result.
 */
export class LevelBounds {
  /** The lowest and the highest coordinate, at `3 * level + axis`. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** How many more steps rays may take on each level before its box is refitted. */
  private readonly stepsLeft: Int32Array;
  private readonly axes: number;

  constructor(
    private readonly grid: BoundedGrid,
    private readonly stack: Stack,
  ) {
    const { length } = grid.levels.sides;
    this.lows = new Float64Array(3 * length);
    this.highs = new Float64Array(3 * length);
    this.stepsLeft = new Int32Array(length);
    this.axes = grid.hasDepth ? 3 : 2;
    const { occupied } = grid.levels;
    for (let level = occupied.first(); level !== 0; level = occupied.next(level)) this.refit(level);
  }

  /** Grows a level's box to contain the position in an entity's entry. */
  include(entity: Entity, level: number): void {
    const { lows, highs, axes } = this;
    const { doubles, stride } = this.grid;
    for (let axis = 0; axis < axes; axis++) {
      const value = doubles[entity * stride + X + axis];
      if (value < lows[3 * level + axis]) lows[3 * level + axis] = value;
      if (value > highs[3 * level + axis]) highs[3 * level + axis] = value;
    }
  }

  contains(entity: Entity, level: number): boolean {
    const { doubles, stride } = this.grid;
    for (let axis = 0; axis < this.axes; axis++) {
      const value = doubles[entity * stride + X + axis];
      if (value < this.lows[3 * level + axis] || value > this.highs[3 * level + axis]) return false;
    }
    return true;
  }

  /** Counts the steps that a ray has taken on a level, and refits the box when that is due. */
  countSteps(level: number, steps: number): void {
    const allowance = STEPS_PER_REFIT * this.grid.countAt(level);
    this.stepsLeft[level] = Math.min(this.stepsLeft[level], allowance);
    if ((this.stepsLeft[level] -= steps) < 0) this.refit(level);
  }

  /** Records or restores the boxes of the first `count` levels. Any box suits an empty level. */
  transferState(stream: StateStream, count: number): void {
    stream.array(this.lows, 3 * count);
    stream.array(this.highs, 3 * count);
    stream.array(this.stepsLeft, count);
  }

  /** Makes every box infinite, which is always correct, and has the next ray refit it. */
  invalidate(): void {
    const { lows, highs, axes } = this;
    // In a plane, z stays 0: a ray would otherwise cross several layers, and meet a cell in each.
    for (let at = 0; at < lows.length; at += 3) {
      lows.fill(-Infinity, at, at + axes);
      highs.fill(Infinity, at, at + axes);
    }
    this.stepsLeft.fill(0);
  }

  /** Shrinks a level's box to fit its members. It lists them above the top of the stack. */
  private refit(level: number): void {
    const { grid, stack } = this;
    this.stepsLeft[level] = STEPS_PER_REFIT * grid.countAt(level);
    for (let axis = 0; axis < this.axes; axis++) {
      this.lows[3 * level + axis] = Infinity;
      this.highs[3 * level + axis] = -Infinity;
    }
    const items = stack.reserve(grid.countAt(level));
    const end = grid.listLevel(level, items, stack.top);
    for (let i = stack.top; i < end; i++) this.include(items[i], level);
  }
}
