import { nextInChain, prevInChain, unlinkFromChain } from "./chain.js";
import type { Tape } from "./tape.js";

/** A node's record: its two links in a chain, its hash, and the next of its group. */
export const TABLE_STRIDE = 4;
const PREV = 1;
const HASH = 2;
const TWIN = 3;

export const MAX_BUCKETS = 2 ** 25;

/** Whether hash `a` comes before hash `b`, when both are read from the lowest bit up. */
const isBefore = (a: number, b: number): boolean => ((a ^ b) & ~((a ^ b) - 1) & b) !== 0;

/**
 * A linear hash table, which gains or loses one bucket at a time.
 *
 * Nodes with one key form a group: a ring, of which only the first, its leader, is in the bucket's
 * chain. So no operation is slowed by the size of a group. A chain is sorted by `isBefore`, so a
 * bucket splits with one cut, and two nodes keep their order whatever the number of buckets.
 *
 *     heads[b] - A - B - C      The bucket reads A, B, B2, B3, C.
 *                   / \
 *                 B2 - B3
 */
export class HashTable {
  bucketCount = 1;
  /** The least power of two that is not below `bucketCount`, less one. */
  private mask = 0;
  private heads: Int32Array;

  /** `prevTwins` has an integer for each node, which means nothing while the node is alone. */
  constructor(
    private readonly links: Int32Array,
    private readonly prevTwins: Int32Array,
  ) {
    this.heads = new Int32Array(prevTwins.length);
  }

  hashOf(node: number): number {
    return this.links[TABLE_STRIDE * node + HASH];
  }

  bucketOf(hash: number): number {
    const { mask } = this;
    // A bucket that is not there yet is part of the one that it will split from. No branch, since
    // none could be predicted.
    return hash & (mask >>> ((((hash & mask) - this.bucketCount) >>> 31) ^ 1));
  }

  /** The first leader with this hash, or 0. */
  firstWith(hash: number): number {
    let node = this.heads[this.bucketOf(hash)];
    while (node !== 0 && this.hashOf(node) !== hash) node = this.nextLeader(node);
    return node;
  }

  /** The next leader with the hash of `leader`, or 0. */
  nextWith(leader: number): number {
    const next = this.nextLeader(leader);
    return next !== 0 && this.hashOf(next) === this.hashOf(leader) ? next : 0;
  }

  isLeader(node: number): boolean {
    return prevInChain(this.links, TABLE_STRIDE, node) !== 0;
  }

  /** The node after `node` in its group, or 0. */
  nextInGroup(node: number): number {
    const twin = this.nextTwin(node);
    return this.isLeader(twin) ? 0 : twin;
  }

  first(bucket: number): number {
    return this.heads[bucket];
  }

  last(bucket: number): number {
    const leader = this.endOf(bucket);
    return leader < 0 ? 0 : this.prevTwin(leader);
  }

  /** The node after `node` in its bucket, or 0. */
  next(node: number): number {
    const twin = this.nextTwin(node);
    return this.isLeader(twin) ? this.nextLeader(twin) : twin;
  }

  /** The node before `node` in its bucket, or 0. */
  prev(node: number): number {
    const prev = prevInChain(this.links, TABLE_STRIDE, node);
    return prev < 0 ? 0 : this.prevTwin(prev === 0 ? node : prev);
  }

  /** Links `node` last in the group of `leader` or, if that is 0, as a group of its own. */
  link(node: number, hash: number, leader: number): void {
    this.links[TABLE_STRIDE * node + HASH] = hash;
    if (leader !== 0) return this.linkTwin(node, leader);
    this.links[TABLE_STRIDE * node + TWIN] = node;
    let prev = ~this.bucketOf(hash);
    let next = this.heads[~prev];
    while (next !== 0 && isBefore(this.hashOf(next), hash)) next = this.nextLeader((prev = next));
    this.join(prev, node);
    this.join(node, next);
  }

  unlink(node: number): void {
    if (this.nextTwin(node) === node) unlinkFromChain(this.links, TABLE_STRIDE, this.heads, node);
    else this.unlinkTwin(node);
  }

  /** Adds a bucket, which takes the end of one other's chain. */
  split(): void {
    const bucket = this.bucketCount++;
    if (bucket > this.mask) this.mask = 2 * this.mask + 1;
    const bit = (this.mask + 1) >>> 1;
    let prev = ~(bucket - bit);
    let node = this.heads[~prev];
    while (node !== 0 && (this.hashOf(node) & bit) === 0) node = this.nextLeader((prev = node));
    if (node === 0) return;
    this.join(prev, 0);
    this.join(~bucket, node);
  }

  /** Splits or merges buckets until there are `count`, which is 1 or more. */
  resize(count: number): void {
    if (count > this.heads.length) {
      const heads = new Int32Array(2 * count);
      heads.set(this.heads.subarray(0, this.bucketCount));
      this.heads = heads;
    }
    while (this.bucketCount < count) this.split();
    while (this.bucketCount > count) this.merge();
  }

  /** Names its state, but for the nodes. `heads` never shrinks, so any recording fits. */
  carry(tape: Tape): void {
    tape.array(this.heads, this.bucketCount);
    this.bucketCount = tape.integer(this.bucketCount);
    this.mask = tape.integer(this.mask);
  }

  /** Whether `node` may follow `prev`, which is 0 for none, in `bucket`. */
  isSoundAt(bucket: number, prev: number, node: number): boolean {
    const hash = this.hashOf(node);
    if (this.prev(node) !== prev || this.bucketOf(hash) !== bucket) return false;
    if (prev === 0) return prevInChain(this.links, TABLE_STRIDE, node) === ~bucket;
    return this.isLeader(node) ? !isBefore(hash, this.hashOf(prev)) : hash === this.hashOf(prev);
  }

  /** Undoes the latest `split`. */
  private merge(): void {
    const bucket = --this.bucketCount;
    const bit = (this.mask + 1) >>> 1;
    if (bucket === bit) this.mask >>>= 1;
    const node = this.heads[bucket];
    if (node === 0) return;
    this.heads[bucket] = 0;
    this.join(this.endOf(bucket - bit), node);
  }

  /** The last leader of a bucket, or `~bucket` if it is empty. */
  private endOf(bucket: number): number {
    let end = ~bucket;
    for (let node = this.heads[bucket]; node !== 0; node = this.nextLeader(node)) end = node;
    return end;
  }

  /** Makes `node`, which may be 0, follow `prev`: a leader, or the complement of a bucket. */
  private join(prev: number, node: number): void {
    if (prev < 0) this.heads[~prev] = node;
    else this.links[TABLE_STRIDE * prev] = node;
    if (node !== 0) this.links[TABLE_STRIDE * node + PREV] = prev;
  }

  private nextLeader(leader: number): number {
    return nextInChain(this.links, TABLE_STRIDE, leader);
  }

  private nextTwin(node: number): number {
    return this.links[TABLE_STRIDE * node + TWIN];
  }

  private prevTwin(node: number): number {
    return this.nextTwin(node) === node ? node : this.prevTwins[node];
  }

  private joinTwins(prev: number, node: number): void {
    this.links[TABLE_STRIDE * prev + TWIN] = node;
    this.prevTwins[node] = prev;
  }

  private linkTwin(node: number, leader: number): void {
    this.links[TABLE_STRIDE * node + PREV] = 0;
    this.joinTwins(this.prevTwin(leader), node);
    this.joinTwins(node, leader);
  }

  private unlinkTwin(node: number): void {
    const heir = this.nextTwin(node);
    this.joinTwins(this.prevTwins[node], heir);
    if (!this.isLeader(node)) return;
    this.join(prevInChain(this.links, TABLE_STRIDE, node), heir);
    this.join(heir, this.nextLeader(node));
  }
}
