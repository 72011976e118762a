import { createBits, lowestBit } from "../algorithms/bits.js";
import type { Entity } from "../world/entities/entity.js";
import type { Filter } from "../world/membership/filter.js";
import { ColumnOrConstant, checkColumn, type LayerOptions } from "./options.js";

const FULL_CIRCLE = 2 * Math.PI;
/** Each entity's record holds its x, y and rotation, and its generation when they were recorded. */
const STRIDE = 4;

/**
 * Records the pose (position and rotation) of entities before each step, and blends from it to the
 * present one. The input `lag` and the results `x`, `y` and `rotation` are fields, because a double
 * is boxed when it crosses a call. The `drawing-allocation` benchmark guards this.
 */
export class Interpolator {
  /** How far back through the latest step to go, from 0 to 1. It is 1 - alpha. */
  lag = NaN;
  x = NaN;
  y = NaN;
  rotation = NaN;
  readonly rotations: ColumnOrConstant;
  private readonly xs: ArrayLike<number>;
  private readonly ys: ArrayLike<number>;
  private readonly generations: Int32Array;
  private readonly snapSquared: number;
  private readonly previous: Float64Array;
  /** A bit for each entity that has a previous pose. */
  private readonly hasPrevious: Int32Array;

  constructor(
    private readonly matches: Filter,
    options: LayerOptions<never>,
  ) {
    const { core } = matches;
    const { position, rotation, snapDistance = Infinity, interpolate = true } = options;
    this.xs = checkColumn(core, "A layer's x", position[0]);
    this.ys = checkColumn(core, "A layer's y", position[1]);
    this.rotations = new ColumnOrConstant(core, "A layer's rotation", rotation, 0);
    this.generations = core.entities.generations;
    // The limit is kept finite, so that a move from infinity is never interpolated.
    this.snapSquared = Math.min(snapDistance * snapDistance, Number.MAX_VALUE);
    this.previous = new Float64Array(interpolate ? STRIDE * (core.capacity + 1) : 0);
    this.hasPrevious = createBits(core.capacity);
  }

  /** Records the pose of every entity that matches, as the one to blend from. */
  recordPoses(): void {
    const { matches, hasPrevious, previous, xs, ys, generations } = this;
    const { values: rotations, mask } = this.rotations;
    for (let i = 0, last = matches.core.entities.highest >>> 5; i <= last; i++) {
      for (let word = (hasPrevious[i] = matches.word(i, -1)); word !== 0; word &= word - 1) {
        const e = (i << 5) + lowestBit(word);
        previous[STRIDE * e] = xs[e];
        previous[STRIDE * e + 1] = ys[e];
        previous[STRIDE * e + 2] = rotations[e & mask];
        previous[STRIDE * e + 3] = generations[e];
      }
    }
  }

  /** Forgets the recorded poses, so that nothing is interpolated across a restore. */
  clear(): void {
    this.hasPrevious.fill(0);
  }

  /** Sets `x`, `y` and `rotation` for an entity. Returns false if its position is not finite. */
  locate(entity: Entity): boolean {
    const { previous, rotations, lag } = this;
    const x = (this.x = this.xs[entity]);
    const y = (this.y = this.ys[entity]);
    const rotation = (this.rotation = rotations.values[entity & rotations.mask]);
    if (!Number.isFinite(x) || !Number.isFinite(y)) return false;
    if (lag === 0 || (this.hasPrevious[entity >>> 5] & (1 << entity)) === 0) return true;
    const at = STRIDE * entity;
    const dx = x - previous[at];
    const dy = y - previous[at + 1];
    const isShortMove = dx * dx + dy * dy <= this.snapSquared;
    if (!isShortMove || previous[at + 3] !== this.generations[entity]) return true;
    this.x = x - dx * lag;
    this.y = y - dy * lag;
    const angle = rotation - previous[at + 2];
    if (angle !== 0 && Number.isFinite(angle)) {
      // Whole turns are taken out, so that it rotates along the shortest arc.
      this.rotation = rotation - (angle - FULL_CIRCLE * Math.round(angle / FULL_CIRCLE)) * lag;
    }
    return true;
  }
}
