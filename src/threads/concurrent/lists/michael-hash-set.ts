import { checkRange } from "../../../base/arguments.js";
import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { hashKey } from "../hash-key.js";
import { optionsToAttach, type AttachOptions, type ConcurrentOptions } from "../options.js";
import { ROOTS, type NodePool } from "../reclamation/node-pool.js";
import { SetInternals } from "../set-internals.js";
import type { ConcurrentStructure, Matcher, StructureContext } from "../structure.js";
import { listClassOf, type BucketLists } from "./lazy-list.js";
import { checkList, codeOf, LIST_LINKS, type MichaelLists } from "./michael-list.js";

/** The options of a `MichaelHashSet`. */
export interface MichaelHashSetOptions extends ConcurrentOptions {
  /** How many lists the keys are spread over. It never changes. By default, `capacity`. */
  readonly buckets?: number | undefined;
  /** What the buckets are: `"lock-free"` by default. */
  readonly lists?: BucketLists | undefined;
}

const KIND = "MichaelHashSet";

/**
 * The structure of a `MichaelHashSet`. Every node has code 0, so each bucket is in order of key.
 */
class Buckets implements ConcurrentStructure {
  readonly pool: NodePool;
  readonly isHashed = true;
  private readonly lists: MichaelLists;
  private readonly count: number;
  /** The index in the pool's words just after the last bucket's head. */
  private readonly end: number;

  constructor(
    context: StructureContext,
    { capacity, buckets = capacity, lists }: MichaelHashSetOptions,
  ) {
    checkRange("buckets", buckets, 1, 2 ** 24);
    const Lists = listClassOf(lists);
    this.count = buckets;
    this.end = ROOTS + buckets;
    this.pool = context.elementPool({ nodes: capacity, links: LIST_LINKS, roots: buckets });
    this.lists = new Lists(context, this.pool);
  }

  insert(key: number, element: number, replace: boolean): number {
    return this.lists.insert(this.headOf(key), 0, key, element, replace);
  }

  find(key: number): number {
    return this.lists.find(this.headOf(key), 0, key);
  }

  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, key: number): number {
    return this.lists.findWith(this.headOf(key), 0, probe, matcher);
  }

  remove(key: number, element: number): number {
    return this.lists.remove(this.headOf(key), 0, key, element);
  }

  next(after: number): number {
    let head = after === 0 ? ROOTS : this.headOf(this.pool.key(after));
    let node = this.lists.next(head, after);
    while (node === 0 && ++head < this.end) node = this.lists.next(head, 0);
    return node;
  }

  check(): number {
    const { pool } = this;
    let size = 0;
    for (let head = ROOTS; head < this.end; head++) {
      const isInPlace = (node: number): boolean =>
        codeOf(pool, node) === 0 && this.headOf(pool.key(node)) === head;
      size += checkList(KIND, pool, head, isInPlace);
    }
    return size;
  }

  private headOf(key: number): number {
    return ROOTS + ((hashKey(key) >>> 1) % this.count);
  }
}

/** A hash table with a fixed number of buckets, each an ordered list (Michael, 2002). */
export class MichaelHashSet extends ConcurrentSet<"MichaelHashSet"> {
  /** Makes an empty set, in shared memory where there is any. */
  constructor(options: MichaelHashSetOptions) {
    super(new SetInternals(KIND, Buckets, options, ["buckets", "lists"]));
  }

  /** The same set, in this thread. If it has a disposer, give that again. */
  static attach(
    description: Description<"MichaelHashSet">,
    options?: AttachOptions,
  ): MichaelHashSet {
    return new MichaelHashSet(optionsToAttach(KIND, description, options));
  }
}
