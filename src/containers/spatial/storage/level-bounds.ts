import type { StateStream } from "../../../base/state-stream.js";
import type { Entity } from "../../../world/entities/entity.js";
import type { Grid } from "./grid.js";
import { X } from "./entry.js";

/** How many steps of a ray, for each member of a level, pay for measuring it again. */
const STEPS_PER_FIT = 8;

/**
 * A box around the centres on each level, which tells a ray where to start and when to give up.
 * A box grows at once, and shrinks now and then. It affects only speed.
 */
export class Extents {
  /** The lowest and the highest coordinate, at `3 * level + axis`. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** How many more steps rays may take on each level before its box is fitted again. */
  private readonly credits: Int32Array;
  private readonly axes: number;

  constructor(private readonly grid: Grid) {
    const { length } = grid.levels.sides;
    this.lows = new Float64Array(3 * length);
    this.highs = new Float64Array(3 * length);
    this.credits = new Int32Array(length);
    this.axes = grid.hasDepth ? 3 : 2;
    const { occupied } = grid.levels;
    for (let level = occupied.first(); level !== 0; level = occupied.next(level)) this.fit(level);
  }

  include(entity: Entity, level: number): void {
    const { lows, highs, axes } = this;
    const { doubles, stride } = this.grid;
    for (let axis = 0; axis < axes; axis++) {
      const value = doubles[entity * stride + X + axis];
      if (value < lows[3 * level + axis]) lows[3 * level + axis] = value;
      if (value > highs[3 * level + axis]) highs[3 * level + axis] = value;
    }
  }

  holds(entity: Entity, level: number): boolean {
    const { doubles, stride } = this.grid;
    for (let axis = 0; axis < this.axes; axis++) {
      const value = doubles[entity * stride + X + axis];
      if (value < this.lows[3 * level + axis] || value > this.highs[3 * level + axis]) return false;
    }
    return true;
  }

  /** Counts the steps that a ray has taken on a level. */
  charge(level: number, steps: number): void {
    this.credits[level] = Math.min(this.credits[level], STEPS_PER_FIT * this.grid.countAt(level));
    if ((this.credits[level] -= steps) < 0) this.fit(level);
  }

  /** Carries the boxes of the first `count` levels. Any box will do for an empty one. */
  transferState(stream: StateStream, count: number): void {
    stream.array(this.lows, 3 * count);
    stream.array(this.highs, 3 * count);
    stream.array(this.credits, count);
  }

  /** Makes each box hold everything, until the next ray has it fitted. */
  forget(): void {
    const { lows, highs, axes } = this;
    // In a plane, z stays 0: a ray would otherwise cross several layers, and meet a cell in each.
    for (let at = 0; at < lows.length; at += 3) {
      lows.fill(-Infinity, at, at + axes);
      highs.fill(Infinity, at, at + axes);
    }
    this.credits.fill(0);
  }

  private fit(level: number): void {
    const { grid } = this;
    const { stack } = grid.membership.core;
    this.credits[level] = STEPS_PER_FIT * grid.countAt(level);
    for (let axis = 0; axis < this.axes; axis++) {
      this.lows[3 * level + axis] = Infinity;
      this.highs[3 * level + axis] = -Infinity;
    }
    const items = stack.reserve(grid.countAt(level));
    const end = grid.listLevel(level, items, stack.top);
    for (let i = stack.top; i < end; i++) this.include(items[i], level);
  }
}
