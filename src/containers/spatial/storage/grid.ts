import { lowestBit } from "../../../algorithms/bits.js";
import { broken } from "../../../base/errors.js";
import { allocate, trackBuffers } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { NumberColumn } from "../../../world/fields/numbers.js";
import { COUNT_MASK } from "../../../world/membership/membership.js";
import type { ContainerMembership } from "../../common/context.js";
import { AscendingStructure, type KeyedStructure } from "../../common/structure.js";
import { Cells } from "./cells.js";
import {
  Body,
  COLUMN,
  LEVEL,
  NARROW_DOUBLES,
  NARROW_INTS,
  PREV,
  RADIUS,
  ROW,
  WIDE_DOUBLES,
  X,
  Y,
  Z,
} from "./entry.js";
import type { LevelBounds } from "./level-bounds.js";
import { BASE_LEVEL, Levels } from "./levels.js";

/** The shape of each of `Grid.widthHistograms`. */
export const HISTOGRAM_BINS = 32;
export const HISTOGRAM_SCALE = 2 ** 12;

/** A component's column that the grid copies values from. */
interface SourceColumn {
  readonly name: string;
  readonly column: NumberColumn;
  /** The offset of the copy among the doubles of an entry. */
  readonly at: number;
}

/**
 * The `Structure` of a spatial hash. Each member is in the one cell that holds its centre, on the
 * level that suits its size. It is kept in up to four places:
 *
 *     members   the set of all members, in ascending order      { 2, 5, 7, 9 }
 *     entries   each member's position, cell and links          indexed by entity (see entry.ts)
 *     cells     hash buckets, each the head of a chain          bucket 0:  7 <-> 2
 *               that is linked through the entries              bucket 1:  5
 *     levels    in a wide grid, a list for each size class,     level 1:   7 <-> 5 <-> 2
 *               also linked through the entries
 *
 * `members` repeats the container's `Membership`, in a form that is quick to walk.
 *
 * A member whose position is not finite, or whose radius is negative or not finite, can match no
 * search. Like entity 9 above, it is in `members`, but in no cell and no level.
 *
 * `ContainerInternals` calls `link` when an entity joins and `unlink` when it leaves.
 * `commitUpdate` and `sync` move members whose components have changed. `SearchState` is the type
 * of what the searches keep here, which the grid never looks into.
 */
export class Grid<SearchState = unknown> extends AscendingStructure implements KeyedStructure {
  readonly savedAs = "spatial";
  readonly cells: Cells;
  readonly levels: Levels;
  /** Whether positions have a z. */
  readonly hasDepth: boolean;
  readonly hasRadii: boolean;
  /** Whether the entries are wide, which they are if there is a z or a radius. */
  readonly isWide: boolean;
  /** The entries, as doubles. */
  readonly doubles: Float64Array;
  /** The length of an entry in doubles. */
  readonly stride: number;
  /** The same entries, as integers. */
  readonly ints: Int32Array;
  /**
   * In a shared world, the buffers that the grid allocated, in order. Another thread builds its
   * replica of the grid on them.
   */
  readonly buffers: readonly ArrayBufferLike[];
  /** Created by the first ray, since only rays use the bounds. */
  bounds: LevelBounds | undefined = undefined;
  /** Set by `searchesOf`, so that all who search this grid share its caches and scratch space. */
  searchState: SearchState | undefined = undefined;
  /**
   * A histogram of the widths of searches for each of the overlay's running recorders. Bin `i`
   * counts the searches that were less than 2^i / `HISTOGRAM_SCALE` cells wide, and at least half
   * of that.
   */
  readonly widthHistograms: Float64Array[] = [];
  /** Every change sets this, which costs less than counting them. `revision` clears it. */
  private hasChanged = true;
  private revisions = 0;
  private readonly xs: NumberColumn;
  private readonly ys: NumberColumn;
  private readonly zs: NumberColumn | undefined;

  constructor(
    readonly membership: ContainerMembership,
    position: readonly NumberColumn[],
    private readonly radii: NumberColumn | undefined,
    readonly cellSize: number,
  ) {
    const { capacity } = membership.core;
    const buffers: ArrayBufferLike[] = [];
    const memory = trackBuffers(membership.core.memory, buffers);
    super(capacity, memory);
    this.buffers = buffers;
    [this.xs, this.ys] = position;
    this.zs = position.at(2);
    this.hasDepth = this.zs !== undefined;
    this.hasRadii = radii !== undefined;
    this.isWide = this.hasDepth || this.hasRadii;
    this.stride = this.isWide ? WIDE_DOUBLES : NARROW_DOUBLES;
    this.doubles = allocate(Float64Array, (capacity + 1) * this.stride, memory);
    this.ints = new Int32Array(this.doubles.buffer);
    this.cells = new Cells(this.ints, 2 * this.stride, this.isWide, capacity, memory);
    this.levels = new Levels(this.ints, this.doubles, cellSize, this.hasRadii, memory);
    // All members of a narrow grid are on the base level, which then keeps no list of them.
    if (!this.isWide) this.levels.occupied.add(BASE_LEVEL);
  }

  /** Any position and any radius are accepted, so there is nothing to prepare. */
  prepare(): void {}

  prepareUpdate(): void {}

  /** Adds a new member, and puts it in the cell for its position. */
  link(entity: Entity): void {
    this.members.add(entity);
    this.cells.reserve(this.members.size);
    this.commitUpdate(entity);
  }

  /**
   * Takes a member out of `members`, its cell and its level. It never throws or calls user code.
   *
   * `Container.erase` and `world.destroy` both end here. In a destroy, `Signatures.dropAll` visits
   * each `Membership` that the entity has. That of this container calls
   * `ContainerInternals.release`, which calls this method. By then the removal callbacks have run,
   * and open walks have stepped past the member. An open search has a copy of its results, and
   * skips this one through `hasStayed`.
   *
   * It needs no search and reads no component, because the entry has the links. So it works even if
   * the position has been overwritten, or its component was dropped first. The `LevelBounds` that
   * rays use are not shrunk, since bounds that are too large only cost time. `hasChanged` leads to
   * a new `revision`, which outdates any `PackedPoints` copy.
   */
  unlink(entity: Entity): void {
    this.hasChanged = true;
    this.members.delete(entity);
    this.removeFromCellAndLevel(entity);
  }

  /**
   * Copies a member's position and radius again, and moves it if its cell has changed. The walks
   * need not hear of that, because they go by entity number.
   */
  commitUpdate(entity: Entity): void {
    this.hasChanged = true;
    if (this.isWide) this.placeBody(entity);
    else this.placePoint(entity);
  }

  /** Does what `commitUpdate` does, for every member. */
  sync(): void {
    const { isWide } = this;
    const { words } = this.members;
    this.hasChanged = true;
    for (let index = 0, last = this.last() >>> 5; index <= last; index++) {
      let word = words[index];
      // `copyPoints` does not grow the bounds, so it can be used only while there are none.
      if (!isWide && this.bounds === undefined) word = this.copyPoints(index << 5, word);
      for (; word !== 0; word &= word - 1) {
        const entity = (index << 5) + lowestBit(word);
        if (isWide) this.placeBody(entity);
        else this.placePoint(entity);
      }
    }
  }

  /** Copies a member's position and radius from its entry to `body`. */
  read(entity: Entity, body: Body): void {
    const { doubles, isWide } = this;
    const at = entity * this.stride;
    body.x = doubles[at + X];
    body.y = doubles[at + Y];
    body.z = isWide ? doubles[at + Z] : 0;
    body.radius = isWide ? doubles[at + RADIUS] : 0;
  }

  /** How many members a scan of a level looks at. `listLevel` writes no more than this. */
  countAt(level: number): number {
    return this.isWide ? this.levels.counts[level] : this.members.size;
  }

  /** Writes the members of a level to `out` from index `end`, and returns the new end. */
  listLevel(level: number, out: Int32Array, end: number): number {
    return this.isWide ? this.levels.list(level, out, end) : this.listAll(out, end);
  }

  /** Like `listLevel`, for all the members that are in a cell. They come in ascending order. */
  listAll(out: Int32Array, end: number): number {
    const { members, cells } = this;
    members.copyTo(out, end);
    if (cells.size === members.size) return end + members.size;
    for (let i = end, last = end + members.size; i < last; i++) {
      if (cells.has(out[i])) out[end++] = out[i];
    }
    return end;
  }

  /** The components' columns that the entries are copied from. */
  listSources(): SourceColumn[] {
    const sources = [
      { name: "x", column: this.xs, at: X },
      { name: "y", column: this.ys, at: Y },
      { name: "z", column: this.zs, at: Z },
      { name: "radius", column: this.radii, at: RADIUS },
    ];
    return sources.filter((source): source is SourceColumn => source.column !== undefined);
  }

  /**
   * A number that changes whenever the grid has changed since the previous call. It is for caches
   * to compare, and snapshots leave it out.
   */
  revision(): number {
    if (this.hasChanged) {
      this.hasChanged = false;
      this.revisions = (this.revisions + 1) & COUNT_MASK;
    }
    return this.revisions;
  }

  transferState(stream: StateStream): void {
    const { bounds } = this;
    const levelCount = this.levels.occupied.last() + 1;
    if (stream.isRestoring) this.hasChanged = true;
    this.transferMembers(stream, levelCount);
    // If the state was recorded before the first ray, it has no bounds to restore.
    if (stream.reference(bounds) === undefined) bounds?.invalidate();
    else bounds?.transferState(stream, levelCount);
  }

  /**
   * Sends the grid's counts to a replica on another thread, or receives them there. The replica
   * shares the arrays, but has its own bounds and caches, which stay valid until the revision
   * changes.
   */
  transferToReplica(stream: StateStream): void {
    this.transferMembers(stream, 0);
    const revision = stream.integer(this.revision());
    if (revision !== this.revisions) this.bounds?.invalidate();
    this.revisions = revision;
  }

  /** Verifies that every member is in the cell and on the level that its entry calls for. */
  check(): void {
    const { cells, levels, membership, isWide } = this;
    const body = new Body();
    let total = 0;
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      this.read(e, body);
      const { x, y, z, radius } = body;
      if (![x, y, z, radius].every(Number.isFinite) || radius < 0) continue;
      total++;
      const level = isWide ? levels.levelFor(e) : BASE_LEVEL;
      const [column, row, layer] = [x, y, z].map((at) => Math.floor(at / levels.sides[level]) | 0);
      if (!cells.isIn(e, column, row, layer, level) || this.bounds?.contains(e, level) === false) {
        broken(membership.label, `entity ${e} is in the wrong cell`);
      }
    }
    cells.check(membership, total);
    if (isWide && !levels.isConsistent(total))
      broken(membership.label, "its size classes are wrong");
  }

  private transferMembers(stream: StateStream, levelCount: number): void {
    const { members } = this;
    stream.array(this.doubles, (members.last() + 1) * this.stride);
    members.transferState(stream, stream.rows);
    this.cells.transferState(stream);
    this.levels.transferState(stream, levelCount);
  }

  /**
   * Copies the positions of up to 32 points to their entries. Bit `i` of `word` stands for entity
   * `first + i`. Returns the bits of the points that are not in the right cell.
   *
   * It finds those without a branch, which would be mispredicted. The pairs benchmark guards this.
   */
  private copyPoints(first: Entity, word: number): number {
    const { ints, doubles, xs, ys, cellSize } = this;
    let misplaced = 0;
    for (let bits = word | 0; bits !== 0; bits &= bits - 1) {
      const bit = lowestBit(bits);
      const entity = first | bit;
      const x = xs[entity];
      const y = ys[entity];
      const at = Math.imul(entity, NARROW_DOUBLES);
      doubles[at | X] = x;
      doubles[at | Y] = y;
      const isInCell =
        +(Math.floor(x / cellSize) === ints[(at << 1) | COLUMN]) &
        +(Math.floor(y / cellSize) === ints[(at << 1) | ROW]) &
        +(ints[(at << 1) | PREV] !== 0);
      misplaced |= (isInCell ^ 1) << bit;
    }
    return misplaced;
  }

  /** A faster `placeBody` for narrow entries. The pairs benchmark guards this. */
  private placePoint(entity: Entity): void {
    const { ints, doubles, cellSize } = this;
    const x = (doubles[entity * NARROW_DOUBLES + X] = this.xs[entity]);
    const y = (doubles[entity * NARROW_DOUBLES + Y] = this.ys[entity]);
    if (!Number.isFinite(x) || !Number.isFinite(y)) return this.removeFromCellAndLevel(entity);
    this.bounds?.include(entity, BASE_LEVEL);
    const column = Math.floor(x / cellSize) | 0;
    const row = Math.floor(y / cellSize) | 0;
    const at = NARROW_INTS * entity;
    const isLinked = ints[at + PREV] !== 0;
    if (isLinked && ints[at + COLUMN] === column && ints[at + ROW] === row) return;
    this.cells.put(entity, column, row, 0, BASE_LEVEL);
  }

  /**
   * Copies a member's position and radius to its wide entry, and puts it in the right cell and on
   * the right level. A member that is already there keeps its place in the order.
   */
  private placeBody(entity: Entity): void {
    const { doubles, cells, levels, zs, radii } = this;
    const at = entity * WIDE_DOUBLES;
    const x = (doubles[at + X] = this.xs[entity]);
    const y = (doubles[at + Y] = this.ys[entity]);
    if (zs !== undefined) doubles[at + Z] = zs[entity];
    if (radii !== undefined) doubles[at + RADIUS] = radii[entity];
    const z = doubles[at + Z];
    const radius = doubles[at + RADIUS];
    const isFinite = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);
    if (!(isFinite && radius >= 0 && radius < Infinity)) return this.removeFromCellAndLevel(entity);

    const level = levels.levelFor(entity);
    if (level !== this.ints[2 * at + LEVEL]) this.removeFromCellAndLevel(entity);
    if (radius > levels.maxRadii[level]) levels.maxRadii[level] = radius;
    this.bounds?.include(entity, level);
    const side = levels.sides[level];
    const column = Math.floor(x / side) | 0;
    const row = Math.floor(y / side) | 0;
    const layer = Math.floor(z / side) | 0;
    const isLinked = cells.has(entity);
    if (isLinked && cells.isIn(entity, column, row, layer, level)) return;
    cells.put(entity, column, row, layer, level);
    if (!isLinked) levels.add(entity);
  }

  /**
   * Unlinks a member from the chain of its cell's bucket and, in a wide grid, from its level's
   * list. A member that can match no search is in neither, so there is nothing to do for it.
   */
  private removeFromCellAndLevel(entity: Entity): void {
    if (!this.cells.has(entity)) return;
    this.cells.remove(entity);
    if (this.isWide) this.levels.remove(entity);
  }
}
