import type { StateStream } from "../base/state-stream.js";

/** What a search reads of a node: the next in its chain, and its hash. */
export const HOT_STRIDE = 2;
const HASH = 1;

/**
 * The rest, which lies apart so that more of the former stays in the cache: the node before it in
 * its chain (`~bucket` for the first, and 0 if it leads no group), and its neighbours in its group.
 * The last means nothing while it is alone. Node 0 may be written to, which saves a branch.
 */
export const COLD_STRIDE = 3;
const NEXT_TWIN = 1;
const PREV_TWIN = 2;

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

  constructor(
    private readonly links: Int32Array,
    private readonly upkeep: Int32Array,
  ) {
    this.heads = new Int32Array(links.length / HOT_STRIDE);
  }

  hashOf(node: number): number {
    return this.links[(node << 1) | HASH];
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

  /** The leader whose key is `keys[slot]`, where that of each node is at twice its number; or 0. */
  findNumber(hash: number, keys: Float64Array, slot: number): number {
    const { links } = this;
    const key = keys[slot];
    let node = this.heads[this.bucketOf(hash)];
    while (node !== 0 && (links[(node << 1) | HASH] !== hash || keys[node << 1] !== key)) {
      node = links[node << 1];
    }
    return node;
  }

  /** The next leader with the hash of `leader`, or 0. */
  nextWith(leader: number): number {
    const next = this.nextLeader(leader);
    return next !== 0 && this.hashOf(next) === this.hashOf(leader) ? next : 0;
  }

  isLeader(node: number): boolean {
    return this.upkeep[3 * node] !== 0;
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
    const prev = this.upkeep[3 * node];
    return prev < 0 ? 0 : this.prevTwin(prev === 0 ? node : prev);
  }

  /** Links `node` last in the group of `leader` or, if that is 0, as a group of its own. */
  link(node: number, hash: number, leader: number): void {
    if (leader === 0) this.linkLeader(node, hash, true);
    else this.linkTwin(node, hash, leader);
  }

  /** Links `node` as a group of its own, unless another has its hash and it `mayTie` not. */
  linkLeader(node: number, hash: number, mayTie: boolean): boolean {
    const { links, upkeep } = this;
    let prev = ~this.bucketOf(hash);
    let next = this.heads[~prev];
    for (; next !== 0; next = links[(prev = next) << 1]) {
      const other = links[(next << 1) | HASH];
      if (other === hash && !mayTie) return false;
      if (!isBefore(other, hash)) break;
    }
    links[node << 1] = next;
    upkeep[3 * node] = prev;
    links[(node << 1) | HASH] = hash;
    upkeep[3 * node + NEXT_TWIN] = node;
    if (prev < 0) this.heads[~prev] = node;
    else links[prev << 1] = node;
    upkeep[3 * next] = node;
    return true;
  }

  unlink(node: number): void {
    const { links, upkeep } = this;
    if (upkeep[3 * node + NEXT_TWIN] !== node) this.unlinkTwin(node);
    else this.join(upkeep[3 * node], links[node << 1]);
  }

  /** Adds a bucket, which takes the end of one other's chain. */
  split(): void {
    const { links, upkeep, heads } = this;
    const bucket = this.bucketCount++;
    if (bucket > this.mask) this.mask = 2 * this.mask + 1;
    const bit = (this.mask >> 1) + 1;
    let prev = ~(bucket ^ bit);
    let node = heads[~prev];
    while (node !== 0 && (links[(node << 1) | HASH] & bit) === 0) node = links[(prev = node) << 1];
    if (prev < 0) heads[~prev] = 0;
    else links[prev << 1] = 0;
    heads[bucket] = node;
    upkeep[3 * node] = ~bucket;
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
  transferState(stream: StateStream): void {
    stream.array(this.heads, this.bucketCount);
    this.bucketCount = stream.integer(this.bucketCount);
    this.mask = stream.integer(this.mask);
  }

  /** Whether `node` may follow `prev`, which is 0 for none, in `bucket`. */
  isSoundAt(bucket: number, prev: number, node: number): boolean {
    const hash = this.hashOf(node);
    if (this.prev(node) !== prev || this.bucketOf(hash) !== bucket) return false;
    if (prev === 0) return this.upkeep[3 * node] === ~bucket;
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
    else this.links[prev << 1] = node;
    this.upkeep[3 * node] = prev;
  }

  private nextLeader(leader: number): number {
    return this.links[leader << 1];
  }

  private nextTwin(node: number): number {
    return this.upkeep[3 * node + NEXT_TWIN];
  }

  private prevTwin(node: number): number {
    return this.nextTwin(node) === node ? node : this.upkeep[3 * node + PREV_TWIN];
  }

  private joinTwins(prev: number, node: number): void {
    this.upkeep[3 * prev + NEXT_TWIN] = node;
    this.upkeep[3 * node + PREV_TWIN] = prev;
  }

  private linkTwin(node: number, hash: number, leader: number): void {
    this.links[(node << 1) | HASH] = hash;
    this.upkeep[3 * node] = 0;
    this.joinTwins(this.prevTwin(leader), node);
    this.joinTwins(node, leader);
  }

  private unlinkTwin(node: number): void {
    const heir = this.nextTwin(node);
    this.joinTwins(this.upkeep[3 * node + PREV_TWIN], heir);
    if (!this.isLeader(node)) return;
    this.join(this.upkeep[3 * node], heir);
    this.join(heir, this.nextLeader(node));
  }
}
