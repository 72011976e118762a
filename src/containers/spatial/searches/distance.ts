/** How the searches compare and sort distances. */
import { HEAP_KEY_STRIDE, partialSort } from "../../../algorithms/heaps/heap-keys.js";
import type { Stack } from "../../../algorithms/stack.js";
import { NONE } from "../../../world/entities/entity.js";
import type { ContainerContext } from "../../common/context.js";

/** A factor that widens a radius by more than any rounding error, so that no edge is missed. */
export const ROUNDING_SLACK = 1 + 2 ** -20;

/** Beyond this cell coordinate, doubles are too coarse to count cells one by one. */
export const MAX_COUNTABLE_CELL = 2 ** 52;

/**
 * A distance that others are compared with by their squares. A square overflows for a length above
 * about 1e154, and underflows below 1e-162, so lengths are first multiplied by `scale`.
 */
export class Distance {
  /** Set this, then call `square`. It is a field because a double argument would be boxed. */
  length = NaN;
  /** A power of two, which is 1 for all but extreme lengths. */
  scale = NaN;
  /** The square of the scaled length. */
  squared = NaN;

  square(): void {
    const { length } = this;
    this.scale = length > 1e150 ? 2 ** -600 : length < 1e-150 ? 2 ** 600 : 1;
    this.squared = length * this.scale * (length * this.scale);
  }
}

/** A vector between two points, which can be compared with `length` or measured. */
export class Offset extends Distance {
  x = NaN;
  y = NaN;
  z = NaN;

  /** Whether the vector is no longer than `length`. */
  isWithin(): boolean {
    this.square();
    const x = this.x * this.scale;
    const y = this.y * this.scale;
    const z = this.z * this.scale;
    return x * x + y * y + z * z <= this.squared;
  }

  /** Sets `length` to the length of the vector. */
  measure(): void {
    const { x, y, z } = this;
    // A rough length is enough to choose the scale.
    this.length = Math.abs(x) + Math.abs(y) + Math.abs(z);
    this.square();
    const { scale } = this;
    const squared = x * scale * (x * scale) + y * scale * (y * scale) + z * scale * (z * scale);
    this.length = Math.sqrt(squared) / scale;
  }
}

/**
 * Sorts candidates by distance, for the nearest and ray searches. Those work in rounds, and leave
 * the candidates of earlier rounds on the world's stack. So a user's filter may change the grid, or
 * search it, and is still called only once for each entity.
 */
export class DistanceSorter {
  /** The caller writes each candidate's distance at `2 * entity`. The next item breaks ties. */
  readonly heapKeys: Float64Array;
  private readonly stack: Stack;

  constructor(core: ContainerContext) {
    this.heapKeys = new Float64Array((core.capacity + 1) * HEAP_KEY_STRIDE);
    this.stack = core.stack;
  }

  /**
   * The stack holds the candidates of earlier rounds from `base`, and the new ones from `start`.
   * This drops the new ones that were in an earlier round, and keeps the nearest `limit` of the
   * others, in order. Returns false if the limit cut any off.
   */
  keepNearest(base: number, start: number, limit: number): boolean {
    const { heapKeys, stack } = this;
    const { items } = stack;
    // The tie-break is the entity's number, or `NONE` to mark a candidate of an earlier round.
    for (let i = start; i < stack.top; i++) heapKeys[2 * items[i] + 1] = items[i];
    for (let i = base; i < start; i++) heapKeys[2 * items[i] + 1] = NONE;
    let end = start;
    for (let i = start; i < stack.top; i++) {
      if (heapKeys[2 * items[i] + 1] !== NONE) items[end++] = items[i];
    }
    // eslint-disable-next-line no-restricted-syntax -- It shortens a list that the caller pops.
    stack.top = Math.min(end, start + limit);
    partialSort(heapKeys, items, start, end, stack.top - start);
    return stack.top === end;
  }
}
