import { lowestBit } from "../../../algorithms/bits.js";
import { prevInChain } from "../../../algorithms/list.js";
import { broken } from "../../../base/errors.js";
import { allocate, trackBuffers } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { NumberColumn } from "../../../world/fields/numbers.js";
import { COUNT_MASK } from "../../../world/membership/membership.js";
import type { ContainerMembership } from "../../common/context.js";
import { AscendingStructure, type KeyedStructure } from "../../common/structure.js";
import { Cells } from "./cells.js";
import { Body, COLUMN, LEVEL, NARROW, PREV, RADIUS, ROW, WIDE, X, Y, Z } from "./entry.js";
import type { Extents } from "./level-bounds.js";
import { BASE_LEVEL, Levels } from "./levels.js";

export const HISTOGRAM_BINS = 32;
export const HISTOGRAM_SCALE = 2 ** 12;

interface SourceColumn {
  readonly name: string;
  readonly column: NumberColumn;
  readonly at: number;
}

/**
 * The members of a spatial hash, each in the cell that holds its centre, on the level for its size.
 * A member that can match nothing, for its position or its radius, is in no cell and no level.
 */
export class Grid<SearchState = unknown> extends AscendingStructure implements KeyedStructure {
  readonly savedAs = "spatial";
  readonly cells: Cells;
  readonly levels: Levels;
  readonly hasDepth: boolean;
  readonly hasRadii: boolean;
  readonly isWide: boolean;
  /** The records, and how many doubles each has. */
  readonly doubles: Float64Array;
  readonly stride: number;
  /** The same records, as integers. */
  readonly ints: Int32Array;
  /** In a shared world, its memory in the order taken, for another thread to make its twin in. */
  readonly buffers: readonly ArrayBufferLike[];
  /** Kept only once there has been a ray to use them. */
  extents: Extents | undefined = undefined;
  searchState: SearchState | undefined = undefined;
  /**
   * One for each recorder that is running. Place `i` counts the searches that were less than
   * 2^i / `TALLY_SCALE` cells wide, and at least half of that.
   */
  readonly widthHistograms: Float64Array[] = [];
  /** Set by every change, which costs less than counting them. */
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
    this.stride = this.isWide ? WIDE : NARROW;
    this.doubles = allocate(Float64Array, (capacity + 1) * this.stride, memory);
    this.ints = new Int32Array(this.doubles.buffer);
    this.cells = new Cells(this.ints, 2 * this.stride, this.isWide, capacity, memory);
    this.levels = new Levels(
      this.ints,
      this.doubles,
      2 * this.stride,
      cellSize,
      this.hasRadii,
      memory,
    );
    // Points in a plane have no room for a level's links. They are all on this one.
    if (!this.isWide) this.levels.occupied.add(BASE_LEVEL);
  }

  /** Any position and any radius are accepted, so there is nothing to prepare. */
  prepare(): void {}

  prepareUpdate(): void {}

  link(entity: Entity): void {
    this.members.add(entity);
    this.cells.reserve(this.members.size);
    this.commitUpdate(entity);
  }

  unlink(entity: Entity): void {
    this.hasChanged = true;
    this.members.delete(entity);
    this.takeOut(entity);
  }

  commitUpdate(entity: Entity): void {
    this.hasChanged = true;
    if (this.isWide) this.placeBody(entity);
    else this.placePoint(entity);
  }

  sync(): void {
    const { isWide } = this;
    const { words } = this.members;
    this.hasChanged = true;
    for (let index = 0, last = this.last() >>> 5; index <= last; index++) {
      let word = words[index];
      if (!isWide && this.extents === undefined) word = this.copyPoints(index << 5, word);
      for (; word !== 0; word &= word - 1) {
        const entity = (index << 5) + lowestBit(word);
        if (isWide) this.placeBody(entity);
        else this.placePoint(entity);
      }
    }
  }

  read(entity: Entity, body: Body): void {
    const { doubles, isWide } = this;
    const at = entity * this.stride;
    body.x = doubles[at + X];
    body.y = doubles[at + Y];
    body.z = isWide ? doubles[at + Z] : 0;
    body.radius = isWide ? doubles[at + RADIUS] : 0;
  }

  /** How many members it takes to look at all of a level. */
  countAt(level: number): number {
    return this.isWide ? this.levels.counts[level] : this.members.size;
  }

  /** Writes the members of a level to `out` from `end`, and returns where they end. */
  listLevel(level: number, out: Int32Array, end: number): number {
    return this.isWide ? this.levels.list(level, out, end) : this.listAll(out, end);
  }

  /** The same for all that are in a cell, in ascending order. */
  listAll(out: Int32Array, end: number): number {
    const { members, cells } = this;
    members.copyTo(out, end);
    if (cells.size === members.size) return end + members.size;
    for (let i = end, last = end + members.size; i < last; i++) {
      if (cells.has(out[i])) out[end++] = out[i];
    }
    return end;
  }

  /** The columns that it copies, and where each goes among the doubles of a record. */
  listSources(): SourceColumn[] {
    const parts = [
      { name: "x", column: this.xs, at: X },
      { name: "y", column: this.ys, at: Y },
      { name: "z", column: this.zs, at: Z },
      { name: "radius", column: this.radii, at: RADIUS },
    ];
    return parts.filter((part): part is SourceColumn => part.column !== undefined);
  }

  radiusOf(entity: Entity): number {
    return this.isWide ? this.doubles[entity * WIDE + RADIUS] : 0;
  }

  /** A number that differs from the last if it has changed since. It is no part of the state. */
  revision(): number {
    if (this.hasChanged) {
      this.hasChanged = false;
      this.revisions = (this.revisions + 1) & COUNT_MASK;
    }
    return this.revisions;
  }

  transferState(stream: StateStream): void {
    const { extents } = this;
    const levelCount = this.levels.occupied.last() + 1;
    if (stream.isRestoring) this.hasChanged = true;
    this.carryMembers(stream, levelCount);
    // The first ray may have come since the recording.
    if (stream.reference(extents) === undefined) extents?.forget();
    else extents?.transferState(stream, levelCount);
  }

  /** For a grid in the same memory on another thread. Its caches are its own, and last until a change. */
  transferToReplica(stream: StateStream): void {
    this.carryMembers(stream, 0);
    const revision = stream.integer(this.revision());
    if (revision !== this.revisions) this.extents?.forget();
    this.revisions = revision;
  }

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
      if (!cells.isIn(e, column, row, layer, level) || this.extents?.holds(e, level) === false) {
        broken(membership.label, `entity ${e} is in the wrong cell`);
      }
    }
    const fault = cells.findFault(membership, total);
    if (fault !== undefined) broken(membership.label, fault);
    if (isWide && !levels.isSound(total)) broken(membership.label, "its size classes are wrong");
  }

  private carryMembers(stream: StateStream, levelCount: number): void {
    const { members } = this;
    stream.array(this.doubles, (members.last() + 1) * this.stride);
    members.transferState(stream, stream.rows);
    this.cells.transferState(stream);
    this.levels.transferState(stream, levelCount);
  }

  /**
   * Copies the positions of a word of members, and returns those that are not in the right cell.
   * It does not branch on which, since that would be mispredicted; the pairs benchmark guards this.
   */
  private copyPoints(first: Entity, word: number): number {
    const { ints, doubles, xs, ys, cellSize } = this;
    let strays = 0;
    for (let rest = word | 0; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const entity = first | bit;
      const x = xs[entity];
      const y = ys[entity];
      const at = Math.imul(entity, NARROW);
      doubles[at | X] = x;
      doubles[at | Y] = y;
      const isHome =
        +(Math.floor(x / cellSize) === ints[(at << 1) | COLUMN]) &
        +(Math.floor(y / cellSize) === ints[(at << 1) | ROW]) &
        +(ints[(at << 1) | PREV] !== 0);
      strays |= (isHome ^ 1) << bit;
    }
    return strays;
  }

  /** `placeBody` without a z or a radius, which is faster; the pairs benchmark guards this. */
  private placePoint(entity: Entity): void {
    const { ints, doubles, cellSize } = this;
    const x = (doubles[entity * NARROW + X] = this.xs[entity]);
    const y = (doubles[entity * NARROW + Y] = this.ys[entity]);
    if (!Number.isFinite(x) || !Number.isFinite(y)) return this.takeOut(entity);
    this.extents?.include(entity, BASE_LEVEL);
    const column = Math.floor(x / cellSize) | 0;
    const row = Math.floor(y / cellSize) | 0;
    const at = 2 * NARROW * entity;
    const isChained = prevInChain(ints, 2 * NARROW, entity) !== 0;
    if (isChained && ints[at + COLUMN] === column && ints[at + ROW] === row) return;
    this.cells.put(entity, column, row, 0, BASE_LEVEL);
  }

  private placeBody(entity: Entity): void {
    const { doubles, cells, levels, zs, radii } = this;
    const at = entity * WIDE;
    const x = (doubles[at + X] = this.xs[entity]);
    const y = (doubles[at + Y] = this.ys[entity]);
    if (zs !== undefined) doubles[at + Z] = zs[entity];
    if (radii !== undefined) doubles[at + RADIUS] = radii[entity];
    const z = doubles[at + Z];
    const radius = doubles[at + RADIUS];
    const isSomewhere = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);
    if (!(isSomewhere && radius >= 0 && radius < Infinity)) return this.takeOut(entity);

    const level = levels.levelFor(entity);
    if (level !== this.ints[2 * at + LEVEL]) this.takeOut(entity);
    if (radius > levels.maxRadii[level]) levels.maxRadii[level] = radius;
    this.extents?.include(entity, level);
    const side = levels.sides[level];
    const column = Math.floor(x / side) | 0;
    const row = Math.floor(y / side) | 0;
    const layer = Math.floor(z / side) | 0;
    const isListed = cells.has(entity);
    if (isListed && cells.isIn(entity, column, row, layer, level)) return;
    cells.put(entity, column, row, layer, level);
    if (!isListed) levels.add(entity);
  }

  private takeOut(entity: Entity): void {
    if (!this.cells.has(entity)) return;
    this.cells.remove(entity);
    if (this.isWide) this.levels.remove(entity);
  }
}
