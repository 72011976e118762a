import { AscendingSet } from "../../../algorithms/ascending-set.js";
import { linkInChain, nextInChain, unlinkFromChain } from "../../../algorithms/list.js";
import { allocate, type Allocator } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { LEVEL, LEVEL_LINKS, RADIUS } from "./entry.js";

/** The level whose cells have the size that the user chose. */
export const BASE_LEVEL = 1;

/**
 * The size classes of a grid. Each level has cells four times as wide as the one below, and a body
 * belongs to the lowest level whose cells are as wide as it is. So a search reaches at most half a
 * cell beyond its own edge on each level, however large the bodies on other levels are.
 */
export class Levels {
  readonly occupied: AscendingSet;
  /** The side of each level's cells. */
  readonly sides: Float64Array;
  /** The greatest radius that each level has held since it was last empty. */
  readonly maxRadii: Float64Array;
  readonly counts: Int32Array;
  private readonly heads: Int32Array;
  private readonly links: Int32Array;

  constructor(
    private readonly ints: Int32Array,
    private readonly doubles: Float64Array,
    private readonly stride: number,
    cellSize: number,
    hasRadii: boolean,
    memory: Allocator,
  ) {
    const sides = [0, cellSize];
    for (let side = cellSize; hasRadii && side < Infinity;) sides.push((side *= 4));
    this.sides = Float64Array.from(sides);
    this.occupied = new AscendingSet(sides.length, memory);
    this.maxRadii = allocate(Float64Array, sides.length, memory);
    this.counts = allocate(Int32Array, sides.length, memory);
    this.heads = allocate(Int32Array, sides.length, memory);
    this.links = ints.subarray(LEVEL_LINKS);
  }

  /** The level for the radius in an entity's record. The search starts from its former one. */
  levelFor(entity: Entity): number {
    const { sides, stride } = this;
    const width = 2 * this.doubles[entity * (stride >> 1) + RADIUS];
    let level = this.ints[entity * stride + LEVEL] || BASE_LEVEL;
    while (width > sides[level]) level++;
    while (level > BASE_LEVEL && width <= sides[level - 1]) level--;
    return level;
  }

  /** Lists an entity in the level that its record names. */
  add(entity: Entity): void {
    const level = this.ints[entity * this.stride + LEVEL];
    if (this.counts[level]++ === 0) this.occupied.add(level);
    linkInChain(this.links, this.stride, this.heads, level, entity);
  }

  remove(entity: Entity): void {
    const level = this.ints[entity * this.stride + LEVEL];
    unlinkFromChain(this.links, this.stride, this.heads, entity);
    if (--this.counts[level] !== 0) return;
    this.occupied.delete(level);
    this.maxRadii[level] = 0;
  }

  /** Moves an entity to the front of its level, as if it had just come. */
  moveToFront(entity: Entity): void {
    const { links, stride, heads } = this;
    unlinkFromChain(links, stride, heads, entity);
    linkInChain(links, stride, heads, this.ints[entity * stride + LEVEL], entity);
  }

  /** Has the level for `radius`, unless it is empty, reach as far as if it had held such a body. */
  raiseMaxRadius(radius: number): void {
    const level = this.sides.findIndex((side, at) => at >= BASE_LEVEL && 2 * radius <= side);
    if (this.counts[level] > 0 && radius > this.maxRadii[level]) this.maxRadii[level] = radius;
  }

  /** Writes the members of a level to `out` from `end`, and returns where they end. */
  list(level: number, out: Int32Array, end: number): number {
    const { links, stride } = this;
    for (let e = this.heads[level]; e !== NONE; e = nextInChain(links, stride, e)) out[end++] = e;
    return end;
  }

  /** Carries the first `count` levels, above which all are empty. */
  transferState(stream: StateStream, count: number): void {
    stream.array(this.maxRadii, count);
    stream.array(this.counts, count);
    stream.array(this.heads, count);
    this.occupied.transferState(stream, this.sides.length);
  }

  /** Whether the levels list `total` members between them, each where its radius puts it. */
  isSound(total: number): boolean {
    const { ints, doubles, links, stride, counts } = this;
    for (let level = BASE_LEVEL; level < counts.length; level++) {
      let count = 0;
      for (let e = this.heads[level]; e !== NONE; e = nextInChain(links, stride, e)) {
        const isHere = ints[e * stride + LEVEL] === level && this.levelFor(e) === level;
        const isReached = doubles[e * (stride >> 1) + RADIUS] <= this.maxRadii[level];
        if (++count > total || !isHere || !isReached) return false;
      }
      if (count !== counts[level] || count > 0 !== this.occupied.has(level)) return false;
      total -= count;
    }
    return total === 0;
  }
}
