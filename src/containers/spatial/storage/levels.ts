import { AscendingSet } from "../../../algorithms/ascending-set.js";
import * as chain from "../../../algorithms/chain.js";
import { allocate, type Allocator } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { LEVEL, LEVEL_LINKS, RADIUS, WIDE_DOUBLES, WIDE_INTS } from "./entry.js";

/** The lowest level, whose cells have the size that the user chose. Level 0 stands for none. */
export const BASE_LEVEL = 1;

/**
 * The size classes of a hierarchical grid. Each level has cells four times as wide as the level
 * below, and a body belongs to the lowest level whose cells are at least as wide as the body. So on
 * each level a search looks at most half a cell beyond its own edge, however large the bodies on
 * other levels are.
 *
 * In a wide grid, each level also keeps a linked list of its members. A search scans that list when
 * there are fewer members than cells to look up.
 */
export class Levels {
  /** The levels that have members. */
  readonly occupied: AscendingSet;
  /** The side of each level's cells. */
  readonly sides: Float64Array;
  /** The greatest radius that each level has held since it was last empty. */
  readonly maxRadii: Float64Array;
  /** How many members each level has. */
  readonly counts: Int32Array;
  /** The first member in each level's list. */
  private readonly heads: Int32Array;
  /** A view of the entries that starts at `LEVEL_LINKS`, as the chain functions expect. */
  private readonly links: Int32Array;

  /**
   * `ints` and `doubles` are the grid's entries. A method that takes an entity assumes that they
   * are wide, so a narrow grid calls none of those.
   */
  constructor(
    private readonly ints: Int32Array,
    private readonly doubles: Float64Array,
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

  /**
   * The level that suits the radius in an entity's entry. The loops start from the stored level,
   * which is usually still right.
   */
  levelFor(entity: Entity): number {
    const { sides } = this;
    const width = 2 * this.doubles[entity * WIDE_DOUBLES + RADIUS];
    let level = this.ints[entity * WIDE_INTS + LEVEL] || BASE_LEVEL;
    while (width > sides[level]) level++;
    while (level > BASE_LEVEL && width <= sides[level - 1]) level--;
    return level;
  }

  /** Links an entity into the list of the level that its entry names. */
  add(entity: Entity): void {
    const level = this.ints[entity * WIDE_INTS + LEVEL];
    if (this.counts[level]++ === 0) this.occupied.add(level);
    chain.link(this.links, WIDE_INTS, this.heads, level, entity);
  }

  /** Unlinks an entity from the list of its level. A level that is left empty is reset. */
  remove(entity: Entity): void {
    const level = this.ints[entity * WIDE_INTS + LEVEL];
    chain.unlink(this.links, WIDE_INTS, this.heads, entity);
    if (--this.counts[level] !== 0) return;
    this.occupied.delete(level);
    this.maxRadii[level] = 0;
  }

  /** Moves an entity to the front of its level's list, for a load to restore the saved order. */
  moveToFront(entity: Entity): void {
    const { links, heads } = this;
    chain.unlink(links, WIDE_INTS, heads, entity);
    chain.link(links, WIDE_INTS, heads, this.ints[entity * WIDE_INTS + LEVEL], entity);
  }

  /** Writes the members of a level to `out` from index `end`, and returns the new end. */
  list(level: number, out: Int32Array, end: number): number {
    const { links } = this;
    for (let e = this.heads[level]; e !== NONE; e = chain.next(links, WIDE_INTS, e)) out[end++] = e;
    return end;
  }

  /** Records or restores the first `count` levels. All higher levels must be empty. */
  transferState(stream: StateStream, count: number): void {
    stream.array(this.maxRadii, count);
    stream.array(this.counts, count);
    stream.array(this.heads, count);
    this.occupied.transferState(stream, this.sides.length);
  }

  /** Whether the lists hold `total` members in all, each on the level that suits its radius. */
  isConsistent(total: number): boolean {
    const { ints, doubles, links, counts } = this;
    for (let level = BASE_LEVEL; level < counts.length; level++) {
      let count = 0;
      for (let e = this.heads[level]; e !== NONE; e = chain.next(links, WIDE_INTS, e)) {
        const isHere = ints[e * WIDE_INTS + LEVEL] === level && this.levelFor(e) === level;
        const isWithinMax = doubles[e * WIDE_DOUBLES + RADIUS] <= this.maxRadii[level];
        if (++count > total || !isHere || !isWithinMax) return false;
      }
      if (count !== counts[level] || count > 0 !== this.occupied.has(level)) return false;
      total -= count;
    }
    return total === 0;
  }
}

/**
 * Raises the maximum radius of the level that suits `radius`, as if it had held such a body. An
 * empty level is left alone. Only a load needs this, so it is a function that bundles can drop.
 */
export function raiseMaxRadius({ sides, counts, maxRadii }: Levels, radius: number): void {
  const level = sides.findIndex((side, at) => at >= BASE_LEVEL && 2 * radius <= side);
  if (counts[level] > 0 && radius > maxRadii[level]) maxRadii[level] = radius;
}
