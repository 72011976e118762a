import { AscendingSet } from "../../links/ascending-set.js";
import { lowestBit } from "../../links/bits.js";
import { linkInChain, nextInChain, prevInChain, unlinkFromChain } from "../../links/chain.js";
import type { Entity } from "../../world/entity.js";
import { NONE } from "../../world/entity.js";
import { broken } from "../../world/errors.js";
import type { NumberColumn } from "../../world/field.js";
import type { Membership } from "../../world/membership.js";
import type { KeyedStructure } from "../structure.js";

// An entity's record is 32 bytes, so that a search touches one cache line for each candidate. As
// integers it starts with two links and the cell; as doubles it ends with the position.
export const INTS = 8;
export const COLUMN = 2;
export const ROW = 3;
export const DOUBLES = 4;
export const X = 2;
export const Y = 3;

const MIN_BUCKETS = 16;

/**
 * The members of a spatial hash, chained by cell. Cells are numbered modulo 2^32, so there are no
 * bounds: far cells that share a number only share a chain. A member whose position is not finite
 * is in no chain.
 */
export class Grid implements KeyedStructure {
  readonly members: AscendingSet;
  readonly ints: Int32Array;
  readonly doubles: Float64Array;
  private readonly heads: Int32Array;
  /** One less than the number of buckets, which is a power of two, and twice the members or more. */
  private mask = MIN_BUCKETS - 1;

  constructor(
    readonly membership: Membership,
    private readonly xs: NumberColumn,
    private readonly ys: NumberColumn,
    readonly cellSize: number,
  ) {
    const { capacity } = membership.core;
    this.members = new AscendingSet(capacity);
    this.ints = new Int32Array((capacity + 1) * INTS);
    this.doubles = new Float64Array(this.ints.buffer);
    this.heads = new Int32Array(Math.max(MIN_BUCKETS, 4 * capacity));
  }

  first(): Entity {
    return this.members.first();
  }

  last(): Entity {
    return this.members.last();
  }

  next(entity: Entity): Entity {
    return this.members.next(entity);
  }

  prev(entity: Entity): Entity {
    return this.members.prev(entity);
  }

  /** Any position is accepted, so there is nothing to prepare. */
  prepare(): void {}

  prepareUpdate(): void {}

  link(entity: Entity): void {
    this.members.add(entity);
    if (2 * this.members.size > this.mask + 1) this.grow();
    this.commitUpdate(entity);
  }

  unlink(entity: Entity): void {
    this.members.delete(entity);
    this.unchain(entity);
  }

  commitUpdate(entity: Entity): void {
    const { ints, doubles, cellSize } = this;
    const x = (doubles[entity * DOUBLES + X] = this.xs[entity]);
    const y = (doubles[entity * DOUBLES + Y] = this.ys[entity]);
    if (!Number.isFinite(x) || !Number.isFinite(y)) return this.unchain(entity);
    const column = Math.floor(x / cellSize) | 0;
    const row = Math.floor(y / cellSize) | 0;
    if (this.isChained(entity) && this.isInCell(entity, column, row)) return;
    this.unchain(entity);
    ints[entity * INTS + COLUMN] = column;
    ints[entity * INTS + ROW] = row;
    this.chain(entity);
  }

  sync(): void {
    const { words } = this.members;
    for (let index = 0, last = this.last() >>> 5; index <= last; index++) {
      for (let word = words[index]; word !== 0; word &= word - 1) {
        this.commitUpdate((index << 5) + lowestBit(word));
      }
    }
  }

  isChained(entity: Entity): boolean {
    return prevInChain(this.ints, INTS, entity) !== 0;
  }

  isInCell(entity: Entity, column: number, row: number): boolean {
    return this.ints[entity * INTS + COLUMN] === column && this.ints[entity * INTS + ROW] === row;
  }

  /** The first of the chain that holds a cell's members, among those of other cells. */
  headOf(column: number, row: number): Entity {
    return this.heads[this.bucketOf(column, row)];
  }

  check(): void {
    const { ints, doubles, cellSize, membership } = this;
    let remaining = 0;
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      const x = doubles[e * DOUBLES + X];
      const y = doubles[e * DOUBLES + Y];
      if (!Number.isFinite(x) || !Number.isFinite(y)) continue;
      remaining++;
      if (!this.isInCell(e, Math.floor(x / cellSize) | 0, Math.floor(y / cellSize) | 0)) {
        broken(membership.label, `entity ${e} is in the wrong cell`);
      }
    }
    for (let bucket = 0; bucket <= this.mask; bucket++) {
      let prev = ~bucket;
      for (let e = this.heads[bucket]; e !== NONE; prev = e, e = nextInChain(ints, INTS, e)) {
        const isLinked = membership.has(e) && prevInChain(ints, INTS, e) === prev;
        if (remaining-- === 0 || !isLinked || this.bucketOfMember(e) !== bucket) {
          broken(membership.label, `entity ${e} is chained wrongly`);
        }
      }
    }
    if (remaining !== 0) broken(membership.label, "a member is missing from its cell");
  }

  /** Sixteen cells of a row get consecutive buckets, which share a cache line. */
  private bucketOf(column: number, row: number): number {
    const block = Math.imul(column >> 4, 0x632be5ab) + Math.imul(row, 0x2c1b3c6d);
    const hash = Math.imul(block ^ (block >>> 15), 0x297a2d39);
    return ((hash ^ (hash >>> 16)) + (column & 15)) & this.mask;
  }

  private bucketOfMember(entity: Entity): number {
    return this.bucketOf(this.ints[entity * INTS + COLUMN], this.ints[entity * INTS + ROW]);
  }

  private chain(entity: Entity): void {
    linkInChain(this.ints, INTS, this.heads, this.bucketOfMember(entity), entity);
  }

  private unchain(entity: Entity): void {
    if (this.isChained(entity)) unlinkFromChain(this.ints, INTS, this.heads, entity);
  }

  /** Doubles the buckets. Each cell keeps its order, so results never depend on their number. */
  private grow(): void {
    const { ints, heads } = this;
    const count = this.mask + 1;
    this.mask = 2 * count - 1;
    for (let bucket = 0; bucket < count; bucket++) {
      let last = NONE;
      for (let e = heads[bucket]; e !== NONE; e = nextInChain(ints, INTS, e)) last = e;
      heads[bucket] = NONE;
      while (last > 0) {
        const prev = prevInChain(ints, INTS, last);
        this.chain(last);
        last = prev;
      }
    }
  }
}
