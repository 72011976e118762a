import {
  linkInChain,
  nextInChain,
  prevInChain,
  unlinkFromChain,
} from "../../../algorithms/list.js";
import { allocate, type Allocator } from "../../../base/memory.js";
import type { StateStream } from "../../../base/state-stream.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { BASE_LEVEL } from "./levels.js";
import { COLUMN, LAYER, LEVEL, NARROW, ROW } from "./entry.js";

const MIN_BUCKETS = 16;
const MOST_CHAINS = 64;

/** A box of cells on one level: its lowest cell, and how many it spans along each axis. */
export class Block {
  level = BASE_LEVEL;
  column = 0;
  row = 0;
  layer = 0;
  columns = 0;
  rows = 0;
  layers = 0;
}

/**
 * A hash table that chains entities by the cell in their records. Cells are numbered modulo 2^32,
 * so there are no bounds: far cells that share a number only share a chain.
 */
export class Cells {
  /** How many entities it holds. */
  size = 0;
  private readonly heads: Int32Array;
  /** For `list`, four integers for each chain: its head, and the column and row that are wanted. */
  private readonly chains = new Int32Array(4 * MOST_CHAINS);
  /** One less than the number of buckets, which is a power of two, and twice the members or more. */
  private mask = MIN_BUCKETS - 1;

  constructor(
    private readonly ints: Int32Array,
    private readonly stride: number,
    private readonly isWide: boolean,
    capacity: number,
    memory: Allocator,
  ) {
    this.heads = allocate(Int32Array, Math.max(MIN_BUCKETS, 4 * capacity), memory);
  }

  has(entity: Entity): boolean {
    return prevInChain(this.ints, this.stride, entity) !== 0;
  }

  isIn(entity: Entity, column: number, row: number, layer: number, level: number): boolean {
    const { ints } = this;
    const at = entity * this.stride;
    if (ints[at + COLUMN] !== column || ints[at + ROW] !== row) return false;
    return !this.isWide || (ints[at + LAYER] === layer && ints[at + LEVEL] === level);
  }

  /** Chains an entity in a cell, taking it from its former one. */
  put(entity: Entity, column: number, row: number, layer: number, level: number): void {
    const { ints, stride } = this;
    if (this.has(entity)) unlinkFromChain(ints, stride, this.heads, entity);
    else this.size++;
    ints[entity * stride + COLUMN] = column;
    ints[entity * stride + ROW] = row;
    if (this.isWide) {
      ints[entity * stride + LAYER] = layer;
      ints[entity * stride + LEVEL] = level;
    }
    linkInChain(ints, stride, this.heads, this.bucketOf(column, row, layer, level), entity);
  }

  remove(entity: Entity): void {
    unlinkFromChain(this.ints, this.stride, this.heads, entity);
    this.size--;
  }

  /** Moves an entity to the front of its cell, as if it had just come. */
  moveToFront(entity: Entity): void {
    const { ints, stride, heads } = this;
    unlinkFromChain(ints, stride, heads, entity);
    linkInChain(ints, stride, heads, this.bucketOfMember(entity), entity);
  }

  /** Writes the entities in the cell of `entity` to `out`, and counts them. */
  listCellOf(entity: Entity, out: Int32Array): number {
    const { ints, stride } = this;
    const at = entity * stride;
    const layer = this.isWide ? ints[at + LAYER] : 0;
    const level = this.isWide ? ints[at + LEVEL] : BASE_LEVEL;
    let count = 0;
    let e = this.heads[this.bucketOfMember(entity)];
    for (; e !== NONE; e = nextInChain(ints, stride, e)) {
      if (this.isIn(e, ints[at + COLUMN], ints[at + ROW], layer, level)) out[count++] = e;
    }
    return count;
  }

  /**
   * Writes the entities of a block to `out` from `end`, and returns where they end. It may write to
   * one place beyond. A branch on what memory holds is often mispredicted, and then nothing else is
   * fetched meanwhile. So this first notes which buckets have chains, without one.
   */
  list(block: Block, out: Int32Array, end: number): number {
    const { heads, chains } = this;
    const mask = this.mask | 0;
    const { level, columns, rows, layers } = block;
    const past = (block.column + columns) | 0;
    for (let k = 0; k < layers; k++) {
      const layer = (block.layer + k) | 0;
      let noted = 0;
      for (let j = 0; j < rows; j++) {
        const row = (block.row + j) | 0;
        for (let column = block.column | 0; column !== past;) {
          if (noted > 4 * (MOST_CHAINS - 16)) {
            end = this.follow(noted, layer, level, out, end);
            noted = 0;
          }
          let bucket = this.bucketOf(column, row, layer, level);
          do {
            const head = heads[bucket];
            chains[noted] = head;
            chains[noted | 1] = column;
            chains[noted | 2] = row;
            noted = (noted + (+(head !== NONE) << 2)) | 0;
            bucket = (bucket + 1) & mask;
            column = (column + 1) | 0;
          } while (column !== past && (column & 15) !== 0);
        }
      }
      if (noted !== 0) end = this.follow(noted, layer, level, out, end);
    }
    return end;
  }

  /**
   * Doubles the buckets if `size` members need that. Each cell keeps its order, so results never
   * depend on their number.
   */
  reserve(size: number): void {
    const { ints, stride, heads } = this;
    const count = this.mask + 1;
    if (2 * size <= count) return;
    this.mask = 2 * count - 1;
    for (let bucket = 0; bucket < count; bucket++) {
      let last = NONE;
      for (let e = heads[bucket]; e !== NONE; e = nextInChain(ints, stride, e)) last = e;
      heads[bucket] = NONE;
      while (last > 0) {
        const prev = prevInChain(ints, stride, last);
        linkInChain(ints, stride, heads, this.bucketOfMember(last), last);
        last = prev;
      }
    }
  }

  /** The records are the grid's to carry. */
  transferState(stream: StateStream): void {
    stream.array(this.heads, this.mask + 1);
    this.mask = stream.integer(this.mask);
    this.size = stream.integer(this.size);
  }

  /** Says what is wrong, unless the chains hold `total` of `members`, each in its own bucket. */
  findFault(members: { has(entity: Entity): boolean }, total: number): string | undefined {
    const { ints, stride } = this;
    const isCounted = total === this.size;
    for (let bucket = 0; bucket <= this.mask; bucket++) {
      let prev = ~bucket;
      for (let e = this.heads[bucket]; e !== NONE; prev = e, e = nextInChain(ints, stride, e)) {
        const isLinked = members.has(e) && prevInChain(ints, stride, e) === prev;
        if (total-- === 0 || !isLinked || this.bucketOfMember(e) !== bucket) {
          return `entity ${e} is chained wrongly`;
        }
      }
    }
    return total === 0 && isCounted ? undefined : "a member is missing from its cell";
  }

  /** Lists the chains that are noted, less the entities that other cells have in them. */
  private follow(
    noted: number,
    layer: number,
    level: number,
    out: Int32Array,
    from: number,
  ): number {
    const { ints, chains } = this;
    const stride = this.stride | 0;
    // Reading the first two records of every chain has them all fetched at once. The result is
    // stored only so that V8 keeps the reads.
    let read = 0;
    for (let i = 0; i < noted; i += 4) {
      read |= ints[Math.imul(ints[Math.imul(chains[i], stride)], stride)];
    }
    chains[3] = read;
    let end = from | 0;
    for (let i = 0; i < noted; i += 4) {
      const column = chains[i | 1];
      const row = chains[i | 2];
      let e = chains[i];
      do {
        const at = Math.imul(e, stride);
        let differs = (ints[at | COLUMN] ^ column) | (ints[at | ROW] ^ row);
        if (stride !== 2 * NARROW)
          differs |= (ints[at | LAYER] ^ layer) | (ints[at | LEVEL] ^ level);
        const next = ints[at];
        out[end] = e;
        end = (end + +(differs === 0)) | 0;
        e = next;
      } while (e !== NONE);
    }
    return end;
  }

  /** Sixteen cells of a row get consecutive buckets, which share a cache line. */
  private bucketOf(column: number, row: number, layer: number, level: number): number {
    const line = Math.imul(row, 0x2c1b3c6d) + Math.imul(layer + (level << 22), 0x5bd1e995);
    const block = Math.imul(column >> 4, 0x632be5ab) + line;
    const hash = Math.imul(block ^ (block >>> 15), 0x297a2d39);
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
