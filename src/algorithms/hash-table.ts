import type { StateStream } from "../base/state-stream.js";

/**
 * Each node has a hot record, which is all that a search reads: the next leader in its chain, and
 * its hash.
 */
export const HOT_STRIDE = 2;
const HASH = 1;

/**
 * Each node also has a cold record, kept in a separate array so that more hot records fit in the
 * cache. It holds the previous leader in the chain (`~bucket` for the first leader, and 0 for a
 * node that is not a leader), then the next and the previous node in the group's ring. The last of
 * these is meaningless while the node is alone in its group. The cold record of node 0 may be
 * written to, which saves a branch.
 */
export const COLD_STRIDE = 3;
const RING_NEXT = 1;
const RING_PREV = 2;

export const MAX_BUCKETS = 2 ** 25;

/** Whether hash `a` comes before hash `b`, when both are read from the lowest bit up. */
const isBefore = (a: number, b: number): boolean => ((a ^ b) & ~((a ^ b) - 1) & b) !== 0;

/**
 * A hash table that uses linear hashing, so it gains or loses one bucket at a time.
 *
 * Nodes with equal keys form a group, linked in a ring. Only the first of a group, its leader, is
 * in the bucket's chain, so no operation is slowed by the size of a group. A chain is sorted by
 * `isBefore`, so a bucket splits with one cut, and two nodes keep their order whatever the number
 * of buckets.
 *
 *     heads[b] - A - B - C      The bucket reads A, B, B2, B3, C.
 *                   / \
 *                 B2 - B3
 */
export class HashTable {
  bucketCount = 1;
  /** One less than the smallest power of two that is at least `bucketCount`. */
  private mask = 0;
  private heads: Int32Array;

  constructor(
    private readonly hot: Int32Array,
    private readonly cold: Int32Array,
  ) {
    this.heads = new Int32Array(hot.length / HOT_STRIDE);
  }

  hashOf(node: number): number {
    return this.hot[(node << 1) | HASH];
  }

  bucketOf(hash: number): number {
    const { mask } = this;
    // A hash whose bucket does not exist yet goes to the bucket that it will be split from. This is
    // written without a branch, because the processor could not predict one.
    return hash & (mask >>> ((((hash & mask) - this.bucketCount) >>> 31) ^ 1));
  }

  /** The first leader with this hash, or 0. */
  firstWith(hash: number): number {
    let node = this.heads[this.bucketOf(hash)];
    while (node !== 0 && this.hashOf(node) !== hash) node = this.nextLeader(node);
    return node;
  }

  /** The leader whose key equals `keys[slot]`, or 0. The key of a node is `keys[2 * node]`. */
  findNumber(hash: number, keys: Float64Array, slot: number): number {
    const { hot } = this;
    const key = keys[slot];
    let node = this.heads[this.bucketOf(hash)];
    while (node !== 0 && (hot[(node << 1) | HASH] !== hash || keys[node << 1] !== key)) {
      node = hot[node << 1];
    }
    return node;
  }

  /** The next leader with the hash of `leader`, or 0. */
  nextWith(leader: number): number {
    const next = this.nextLeader(leader);
    return next !== 0 && this.hashOf(next) === this.hashOf(leader) ? next : 0;
  }

  isLeader(node: number): boolean {
    return this.cold[3 * node] !== 0;
  }

  /** The node after `node` in its group, or 0. */
  nextInGroup(node: number): number {
    const next = this.ringNext(node);
    return this.isLeader(next) ? 0 : next;
  }

  first(bucket: number): number {
    return this.heads[bucket];
  }

  last(bucket: number): number {
    const leader = this.lastLeader(bucket);
    return leader < 0 ? 0 : this.ringPrev(leader);
  }

  /** The node after `node` in its bucket, or 0. */
  next(node: number): number {
    const next = this.ringNext(node);
    return this.isLeader(next) ? this.nextLeader(next) : next;
  }

  /** The node before `node` in its bucket, or 0. */
  prev(node: number): number {
    const prev = this.cold[3 * node];
    return prev < 0 ? 0 : this.ringPrev(prev === 0 ? node : prev);
  }

  /** Links `node` last in the group of `leader` or, if that is 0, as a group of its own. */
  link(node: number, hash: number, leader: number): void {
    if (leader === 0) this.linkLeader(node, hash, true);
    else this.linkInRing(node, hash, leader);
  }

  /**
   * Links `node` as a group of its own, and returns true. If another group has the same hash and
   * `allowCollision` is false, it links nothing and returns false.
   */
  linkLeader(node: number, hash: number, allowCollision: boolean): boolean {
    const { hot, cold } = this;
    let prev = ~this.bucketOf(hash);
    let next = this.heads[~prev];
    for (; next !== 0; next = hot[(prev = next) << 1]) {
      const other = hot[(next << 1) | HASH];
      if (other === hash && !allowCollision) return false;
      if (!isBefore(other, hash)) break;
    }
    hot[node << 1] = next;
    cold[3 * node] = prev;
    hot[(node << 1) | HASH] = hash;
    cold[3 * node + RING_NEXT] = node;
    if (prev < 0) this.heads[~prev] = node;
    else hot[prev << 1] = node;
    cold[3 * next] = node;
    return true;
  }

  unlink(node: number): void {
    const { hot, cold } = this;
    if (cold[3 * node + RING_NEXT] !== node) this.unlinkInRing(node);
    else this.join(cold[3 * node], hot[node << 1]);
  }

  /** Adds a bucket, and moves to it the tail of the chain of the bucket that it splits from. */
  split(): void {
    const { hot, cold, heads } = this;
    const bucket = this.bucketCount++;
    if (bucket > this.mask) this.mask = 2 * this.mask + 1;
    const bit = (this.mask >> 1) + 1;
    let prev = ~(bucket ^ bit);
    let node = heads[~prev];
    while (node !== 0 && (hot[(node << 1) | HASH] & bit) === 0) node = hot[(prev = node) << 1];
    if (prev < 0) heads[~prev] = 0;
    else hot[prev << 1] = 0;
    heads[bucket] = node;
    cold[3 * node] = ~bucket;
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

  /**
   * Saves or restores the buckets. The owner of the node records transfers those. `heads` never
   * shrinks, so every earlier state fits in it.
   */
  transferState(stream: StateStream): void {
    stream.array(this.heads, this.bucketCount);
    this.bucketCount = stream.integer(this.bucketCount);
    this.mask = stream.integer(this.mask);
  }

  /** For integrity checks: whether `node` rightly follows `prev` (0 for none) in `bucket`. */
  isSoundAt(bucket: number, prev: number, node: number): boolean {
    const hash = this.hashOf(node);
    if (this.prev(node) !== prev || this.bucketOf(hash) !== bucket) return false;
    if (prev === 0) return this.cold[3 * node] === ~bucket;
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
    this.join(this.lastLeader(bucket - bit), node);
  }

  /** The last leader of a bucket, or `~bucket` if it is empty. */
  private lastLeader(bucket: number): number {
    let end = ~bucket;
    for (let node = this.heads[bucket]; node !== 0; node = this.nextLeader(node)) end = node;
    return end;
  }

  /** Makes `node`, which may be 0, follow `prev` in a chain. `prev` is a leader or `~bucket`. */
  private join(prev: number, node: number): void {
    if (prev < 0) this.heads[~prev] = node;
    else this.hot[prev << 1] = node;
    this.cold[3 * node] = prev;
  }

  private nextLeader(leader: number): number {
    return this.hot[leader << 1];
  }

  private ringNext(node: number): number {
    return this.cold[3 * node + RING_NEXT];
  }

  private ringPrev(node: number): number {
    return this.ringNext(node) === node ? node : this.cold[3 * node + RING_PREV];
  }

  private joinRing(prev: number, node: number): void {
    this.cold[3 * prev + RING_NEXT] = node;
    this.cold[3 * node + RING_PREV] = prev;
  }

  private linkInRing(node: number, hash: number, leader: number): void {
    this.hot[(node << 1) | HASH] = hash;
    this.cold[3 * node] = 0;
    this.joinRing(this.ringPrev(leader), node);
    this.joinRing(node, leader);
  }

  /**
   * Unlinks a node that is not alone in its group. If it is the leader, the next one takes over.
   */
  private unlinkInRing(node: number): void {
    const successor = this.ringNext(node);
    this.joinRing(this.cold[3 * node + RING_PREV], successor);
    if (!this.isLeader(node)) return;
    this.join(this.cold[3 * node], successor);
    this.join(successor, this.nextLeader(node));
  }
}
