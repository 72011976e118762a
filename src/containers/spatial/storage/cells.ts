import * as chain from "../../../algorithms/chain.js";
import { broken } from "../../../base/errors.js";
import { allocate, type Allocator } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { Membership } from "../../../world/membership/membership.js";
import { COLUMN, LAYER, LEVEL, NARROW_INTS, ROW } from "./entry.js";
import { BASE_LEVEL } from "./levels.js";

const MIN_BUCKETS = 16;
/** How many chains `list` can queue before it must follow them. */
const MAX_CHAINS = 64;

/** A box of cells on one level: its lowest cell, and how many it spans along each axis. */
export class CellRange {
  level = BASE_LEVEL;
  column = 0;
  row = 0;
  layer = 0;
  columns = 0;
  rows = 0;
  layers = 0;
}

/**
 * The hash table that finds the entities in a cell. A cell has no storage of its own: its
 * coordinates are hashed to a bucket, and each bucket heads a doubly linked chain that runs through
 * the entries. Several cells may share a bucket, so a lookup compares the coordinates in each entry
 * of the chain. The latest entity to enter a cell comes first.
 *
 * Cell coordinates wrap modulo 2^32, so the grid has no edge. Distant cells with the same wrapped
 * coordinates count as one here, and a search tells their members apart by position.
 */
export class Cells {
  /** How many entities all the cells hold together. */
  size = 0;
  /** The first entity in each bucket's chain. It has room for the most buckets ever needed. */
  private readonly heads: Int32Array;
  /**
   * The queue of `list`. Each item is four integers: the head of a chain, the column and the row of
   * the wanted cell, and one that is spare.
   */
  private readonly chains = new Int32Array(4 * MAX_CHAINS);
  /** One less than the number of buckets, which is a power of two and at least twice `size`. */
  private mask = MIN_BUCKETS - 1;

  /** `ints` is the entries, and `stride` is the length of one in integers. */
  constructor(
    readonly ints: Int32Array,
    readonly stride: number,
    readonly isWide: boolean,
    capacity: number,
    memory: Allocator,
  ) {
    this.heads = allocate(Int32Array, Math.max(MIN_BUCKETS, 4 * capacity), memory);
  }

  /** Whether an entity is in any cell. Its `prev` link is 0 only while it is in none. */
  has(entity: Entity): boolean {
    return chain.prev(this.ints, this.stride, entity) !== 0;
  }

  /** Whether an entity's entry names this cell. It says nothing of whether the entry is linked. */
  isIn(entity: Entity, column: number, row: number, layer: number, level: number): boolean {
    const { ints } = this;
    const at = entity * this.stride;
    if (ints[at + COLUMN] !== column || ints[at + ROW] !== row) return false;
    return !this.isWide || (ints[at + LAYER] === layer && ints[at + LEVEL] === level);
  }

  /** Links an entity at the front of a cell, first unlinking it from any cell that it is in. */
  put(entity: Entity, column: number, row: number, layer: number, level: number): void {
    const { ints, stride } = this;
    if (this.has(entity)) chain.unlink(ints, stride, this.heads, entity);
    else this.size++;
    ints[entity * stride + COLUMN] = column;
    ints[entity * stride + ROW] = row;
    if (this.isWide) {
      ints[entity * stride + LAYER] = layer;
      ints[entity * stride + LEVEL] = level;
    }
    chain.link(ints, stride, this.heads, this.bucketOf(column, row, layer, level), entity);
  }

  /**
   * Takes an entity out of the cell that it is in, in O(1) and with no hashing. Its two neighbours
   * in the chain are joined, or the bucket gets a new head. Its own `prev` link becomes 0, which
   * marks it as in no cell. The rest of its entry stays, since `Levels.remove` still needs that.
   */
  remove(entity: Entity): void {
    chain.unlink(this.ints, this.stride, this.heads, entity);
    this.size--;
  }

  /** Moves an entity to the front of its cell. A load uses this to restore the saved order. */
  moveToFront(entity: Entity): void {
    const { ints, stride, heads } = this;
    chain.unlink(ints, stride, heads, entity);
    chain.link(ints, stride, heads, this.bucketOfMember(entity), entity);
  }

  /**
   * Writes the entities in a range of cells to `out` from index `end`, and returns the new end. It
   * may also overwrite the item at the new end.
   *
   * A branch on whether a bucket is empty is often mispredicted, and the processor then fetches
   * nothing else while it waits for memory. So this first queues the chains of the buckets that are
   * not empty, without a branch, and follows them afterwards.
   */
  list(range: CellRange, out: Int32Array, end: number): number {
    const { heads, chains } = this;
    const mask = this.mask | 0;
    const { level, columns, rows, layers } = range;
    const endColumn = (range.column + columns) | 0;
    for (let k = 0; k < layers; k++) {
      const layer = (range.layer + k) | 0;
      let queued = 0;
      for (let j = 0; j < rows; j++) {
        const row = (range.row + j) | 0;
        for (let column = range.column | 0; column !== endColumn;) {
          // The loop below queues up to 16 chains, so make sure that there is room for them.
          if (queued > 4 * (MAX_CHAINS - 16)) {
            end = this.followChains(queued, layer, level, out, end);
            queued = 0;
          }
          let bucket = this.bucketOf(column, row, layer, level);
          do {
            const head = heads[bucket];
            chains[queued] = head;
            chains[queued | 1] = column;
            chains[queued | 2] = row;
            queued = (queued + (+(head !== NONE) << 2)) | 0;
            bucket = (bucket + 1) & mask;
            column = (column + 1) | 0;
          } while (column !== endColumn && (column & 15) !== 0);
        }
      }
      if (queued !== 0) end = this.followChains(queued, layer, level, out, end);
    }
    return end;
  }

  /**
   * Doubles the number of buckets if `size` members need that. Each chain is relinked from its
   * back, so that every cell keeps its order, and results never depend on the number of buckets.
   */
  reserve(size: number): void {
    const { ints, stride, heads } = this;
    const count = this.mask + 1;
    if (2 * size <= count) return;
    this.mask = 2 * count - 1;
    for (let bucket = 0; bucket < count; bucket++) {
      let last = NONE;
      for (let e = heads[bucket]; e !== NONE; e = chain.next(ints, stride, e)) last = e;
      heads[bucket] = NONE;
      while (last > 0) {
        const prev = chain.prev(ints, stride, last);
        chain.link(ints, stride, heads, this.bucketOfMember(last), last);
        last = prev;
      }
    }
  }

  /** Records or restores the buckets. The links are in the entries, which the grid transfers. */
  transferState(stream: StateStream): void {
    stream.array(this.heads, this.mask + 1);
    this.mask = stream.integer(this.mask);
    this.size = stream.integer(this.size);
  }

  /** Verifies that the chains hold exactly `total` of the members, each in the right bucket. */
  check(members: Pick<Membership, "has" | "label">, total: number): void {
    const { ints, stride } = this;
    const isSizeRight = total === this.size;
    for (let bucket = 0; bucket <= this.mask; bucket++) {
      let prev = ~bucket;
      for (let e = this.heads[bucket]; e !== NONE; prev = e, e = chain.next(ints, stride, e)) {
        const isLinked = members.has(e) && chain.prev(ints, stride, e) === prev;
        if (total-- === 0 || !isLinked || this.bucketOfMember(e) !== bucket) {
          broken(members.label, `entity ${e} is chained wrongly`);
        }
      }
    }
    if (total !== 0 || !isSizeRight) broken(members.label, "a member is missing from its cell");
  }

  /**
   * Follows the chains in the first `queued` integers of the queue. It writes the entities that are
   * in the wanted cells to `out` from index `from`, and returns the new end.
   */
  private followChains(
    queued: number,
    layer: number,
    level: number,
    out: Int32Array,
    from: number,
  ): number {
    const { ints, chains } = this;
    const stride = this.stride | 0;
    // This is a prefetch: reading the first two entries of every chain has the processor load them
    // all at once. The result is stored only so that V8 keeps the reads.
    let prefetched = 0;
    for (let i = 0; i < queued; i += 4) {
      prefetched |= ints[Math.imul(ints[Math.imul(chains[i], stride)], stride)];
    }
    chains[3] = prefetched;
    let end = from | 0;
    for (let i = 0; i < queued; i += 4) {
      const column = chains[i | 1];
      const row = chains[i | 2];
      let e = chains[i];
      do {
        const at = Math.imul(e, stride);
        let differs = (ints[at | COLUMN] ^ column) | (ints[at | ROW] ^ row);
        if (stride !== NARROW_INTS)
          differs |= (ints[at | LAYER] ^ layer) | (ints[at | LEVEL] ^ level);
        const next = ints[at];
        out[end] = e;
        end = (end + +(differs === 0)) | 0;
        e = next;
      } while (e !== NONE);
    }
    return end;
  }

  /** Hashes a cell. Each 16 cells of a row get consecutive buckets, which share a cache line. */
  private bucketOf(column: number, row: number, layer: number, level: number): number {
    const line = Math.imul(row, 0x2c1b3c6d) + Math.imul(layer + (level << 22), 0x5bd1e995);
    const group = Math.imul(column >> 4, 0x632be5ab) + line;
    const hash = Math.imul(group ^ (group >>> 15), 0x297a2d39);
    return ((hash ^ (hash >>> 16)) + (column & 15)) & this.mask;
  }

  private bucketOfMember(entity: Entity): number {
    const { ints, isWide } = this;
    const at = entity * this.stride;
    const layer = isWide ? ints[at + LAYER] : 0;
    const level = isWide ? ints[at + LEVEL] : BASE_LEVEL;
    return this.bucketOf(ints[at + COLUMN], ints[at + ROW], layer, level);
  }
}

/**
 * Writes the entities of the cell that `entity` is in to `out`, in order, and returns how many.
 * Only saves and the overlay need this, so it is a function that bundles can drop.
 */
export function listCellOf(cells: Cells, entity: Entity, out: Int32Array): number {
  const { ints, stride, isWide } = cells;
  const at = entity * stride;
  const layer = isWide ? ints[at + LAYER] : 0;
  const level = isWide ? ints[at + LEVEL] : BASE_LEVEL;
  let head = entity;
  while (chain.prev(ints, stride, head) > 0) head = chain.prev(ints, stride, head);
  let count = 0;
  for (let e = head; e !== NONE; e = chain.next(ints, stride, e)) {
    if (cells.isIn(e, ints[at + COLUMN], ints[at + ROW], layer, level)) out[count++] = e;
  }
  return count;
}
