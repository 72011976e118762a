/**
 * The split-ordered list of Shalev and Shavit (2006). All elements are in one list, in order of
 * their hashes with the bits reversed. So each bucket is a contiguous part of the list, which
 * doubling the table splits in two. Nothing moves: a bucket only points at a dummy node at the
 * start of its part.
 *
 * Only an insertion makes dummies. Any other operation starts from the nearest ancestor of its
 * bucket that has one, so a look-up allocates no node and takes no lock.
 */
import { refuse } from "../../../base/arguments.js";
import { broken } from "../../../base/errors.js";
import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { hashKey } from "../hash-key.js";
import { optionsToAttach, type AttachOptions, type ConcurrentOptions } from "../options.js";
import { ROOTS, type NodePool, type PoolLayout } from "../reclamation/node-pool.js";
import { SetInternals } from "../set-internals.js";
import {
  FULL,
  INSERTED,
  type ConcurrentStructure,
  type Matcher,
  type StructureContext,
} from "../structure.js";
import { listClassOf, type BucketLists } from "./lazy-list.js";
import { checkList, codeOf, LIST_LINKS, type MichaelLists } from "./michael-list.js";

/** The options of a `SplitListSet`. */
export interface SplitListSetOptions extends ConcurrentOptions {
  /** The buckets double when they average more elements than this. 2 by default; 0.25 or more. */
  readonly loadFactor?: number | undefined;
  /** What the buckets are: `"lock-free"` by default. */
  readonly lists?: BucketLists | undefined;
}

export const SPLIT_LIST_OPTIONS = ["loadFactor", "lists"];

// Root words: how often the table has doubled, the dummy of each bucket, and the list's own head.
const [DOUBLINGS, TABLE] = [ROOTS, ROOTS + 16];
const MAX_BUCKETS = 2 ** 24;

/** Reverses the bits, and flips the sign because codes are compared as signed numbers. */
function splitOrder(bits: number): number {
  bits = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return ((bits >>> 16) | (bits << 16)) ^ (1 << 31);
}

/** An element's code is odd, so that it follows the dummy of its bucket, whose code is even. */
const elementCode = (hash: number): number => splitOrder(hash) | 1;

/** The bucket that this one was split from: itself without its highest bit. */
const parentOf = (bucket: number): number => bucket ^ (1 << (31 - Math.clz32(bucket)));

/** The structure of a `SplitListSet` and of a `SplitListMap`. */
export class SplitList implements ConcurrentStructure {
  readonly pool: NodePool;
  readonly isHashed = true;
  readonly loadFactor: number;
  private readonly lists: MichaelLists;
  private readonly maxBuckets: number;
  /** The head of bucket 0, which needs no dummy. */
  private readonly first: number;

  constructor(
    private readonly context: StructureContext,
    { capacity, loadFactor = 2, lists }: SplitListSetOptions,
    release?: PoolLayout["release"],
  ) {
    if (!Number.isFinite(loadFactor) || loadFactor < 0.25) {
      refuse("loadFactor", "a finite number, 0.25 or more", loadFactor);
    }
    const Lists = listClassOf(lists);
    let buckets = 1;
    while (buckets * loadFactor < capacity && buckets < MAX_BUCKETS) buckets *= 2;
    this.loadFactor = loadFactor;
    this.maxBuckets = buckets;
    this.first = TABLE + buckets;
    // Each bucket may need a node for its dummy.
    const nodes = capacity + buckets;
    const roots = this.first + 1 - ROOTS;
    this.pool = context.elementPool({ nodes, links: LIST_LINKS, roots, release });
    this.lists = new Lists(context, this.pool);
  }

  get bucketCount(): number {
    return 1 << Atomics.load(this.pool.words, DOUBLINGS);
  }

  insert(key: number, element: number, replace: boolean): number {
    const hash = hashKey(key);
    const buckets = this.bucketCount;
    const head = this.initializeBucket(hash & (buckets - 1));
    const result = this.lists.insert(head, elementCode(hash), key, element, replace);
    if (result === INSERTED) this.grow(buckets);
    return result;
  }

  /**
   * Replaces this very node, which is pinned. Returns it, or `FULL`, or 0 if it has been removed.
   */
  substitute(node: number, element: number): number {
    return this.lists.substitute(this.headOf(hashKey(this.pool.key(node))), node, element);
  }

  find(key: number): number {
    const hash = hashKey(key);
    return this.lists.find(this.headOf(hash), elementCode(hash), key);
  }

  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, key: number): number {
    const hash = hashKey(key);
    return this.lists.findWith(this.headOf(hash), elementCode(hash), probe, matcher);
  }

  remove(key: number, element: number): number {
    const hash = hashKey(key);
    return this.lists.remove(this.headOf(hash), elementCode(hash), key, element);
  }

  next(after: number): number {
    const { pool, lists } = this;
    let node = lists.next(after === 0 ? this.first : this.headOf(hashKey(pool.key(after))), after);
    while (node !== 0 && pool.element(node) === 0) node = lists.next(pool.links(node), 0);
    return node;
  }

  check(): number {
    const { pool, bucketCount } = this;
    const unseen = new Map<number, number>();
    for (let bucket = 1; bucket < bucketCount; bucket++) {
      const dummy = Atomics.load(pool.words, TABLE + bucket);
      if (dummy !== 0) unseen.set(splitOrder(bucket), dummy);
    }
    const size = checkList(this.context.kind, pool, this.first, (node) => {
      const code = codeOf(pool, node);
      if (pool.element(node) !== 0) return code === elementCode(hashKey(pool.key(node)));
      return unseen.get(code) === node && unseen.delete(code);
    });
    if (unseen.size > 0) broken(this.context.kind, "the start of a bucket is not in the list");
    return size;
  }

  /**
   * Doubles the table until the new element is within the load factor. Another thread may do it
   * first.
   */
  private grow(buckets: number): void {
    const needed = Math.min((this.context.size + 1) / this.loadFactor, this.maxBuckets);
    for (let doublings = 31 - Math.clz32(buckets); 1 << doublings < needed; doublings++) {
      Atomics.compareExchange(this.pool.words, DOUBLINGS, doublings, doublings + 1);
    }
  }

  /** The head of the hash's bucket, or of its nearest ancestor that has one. */
  private headOf(hash: number): number {
    const { pool } = this;
    for (let bucket = hash & (this.bucketCount - 1); bucket !== 0; bucket = parentOf(bucket)) {
      const dummy = Atomics.load(pool.words, TABLE + bucket);
      if (dummy !== 0) return pool.links(dummy);
    }
    return this.first;
  }

  /**
   * Returns the head of a bucket, after making any dummy that it or its ancestors lack. If nodes
   * run out, it returns an ancestor's head.
   */
  private initializeBucket(bucket: number): number {
    const { pool, lists } = this;
    for (;;) {
      let missing = 0;
      let head = this.first;
      for (let ancestor = bucket; ancestor !== 0; ancestor = parentOf(ancestor)) {
        const dummy = Atomics.load(pool.words, TABLE + ancestor);
        if (dummy !== 0) {
          head = pool.links(dummy);
          break;
        }
        missing = ancestor;
      }
      if (missing === 0) return head;
      const code = splitOrder(missing);
      if (lists.insert(head, code, 0, 0, false) === FULL) return head;
      Atomics.store(pool.words, TABLE + missing, lists.find(head, code, 0));
    }
  }
}

const KIND = "SplitListSet";

/** A hash table whose buckets double while it is in use (Shalev and Shavit, 2006). */
export class SplitListSet extends ConcurrentSet<"SplitListSet"> {
  readonly #list: SplitList;

  /** Makes an empty set, in shared memory where there is any. */
  constructor(options: SplitListSetOptions) {
    const internals = new SetInternals(KIND, SplitList, options, SPLIT_LIST_OPTIONS);
    super(internals);
    this.#list = internals.structure;
  }

  /** The same set, in this thread. If it has a disposer, give that again. */
  static attach(description: Description<"SplitListSet">, options?: AttachOptions): SplitListSet {
    return new SplitListSet(optionsToAttach(KIND, description, options));
  }

  /** A power of two. It starts at 1, grows to suit `capacity` at most, and never shrinks. */
  get bucketCount(): number {
    return this.#list.bucketCount;
  }

  /** The most elements that the buckets average before they double. */
  get loadFactor(): number {
    return this.#list.loadFactor;
  }
}
