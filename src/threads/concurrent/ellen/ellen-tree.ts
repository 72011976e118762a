/**
 * The non-blocking search tree of Ellen, Fatourou, Ruppert and van Breugel (2010). This file has
 * its operations, each of which is a `Search` and then one of the `Updates`.
 */
import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import type { Extracted } from "../extracted.js";
import { optionsToAttach, type AttachOptions, type ConcurrentOptions } from "../options.js";
import type { NodePool } from "../reclamation/node-pool.js";
import { SetInternals } from "../set-internals.js";
import {
  FULL,
  INSERTED,
  type ConcurrentStructure,
  type Matcher,
  type Operation,
  type StructureContext,
} from "../structure.js";
import { checkTree, makeBranch, makeRoot, NODE_LINKS, ROOT } from "./nodes.js";
import { Search } from "./search.js";
import { DONE, Updates, type UpdateResult } from "./updates.js";

const KIND = "EllenTree";

class EllenStructure implements ConcurrentStructure {
  readonly pool: NodePool;
  readonly isHashed = false;
  private readonly nodes: NodePool;
  private readonly updates: Updates;
  private readonly search: Search;

  constructor(private readonly context: StructureContext) {
    this.pool = context.elementPool({ nodes: context.capacity, links: 0 });
    // An insertion takes a branch and two leaves.
    this.nodes = context.createPool({ nodes: 3 * this.pool.limit, links: NODE_LINKS });
    this.updates = new Updates(context, this.nodes, this.pool.limit);
    this.search = new Search(context, this.nodes, this.updates);
    if (context.buffers.isNew) makeRoot(this.nodes);
  }

  insert(key: number, element: number, replace: boolean): number {
    const { pool } = this;
    for (let isRetry = false; ; isRetry = true) {
      const found = this.search.descend(key, isRetry);
      const isTaken = found !== 0 && pool.key(found) === key;
      if (isTaken && (!replace || pool.element(found) === element)) return found;
      const item = pool.allocate(key, element);
      if (item === 0) return FULL;
      const result =
        isTaken || found === 0 ? this.replaceLeaf(key, item) : this.splitLeaf(key, item, found);
      if (result === DONE) {
        if (isTaken) pool.retire(found);
        return isTaken ? found : INSERTED;
      }
      pool.discard(item);
      if (result === FULL) return FULL;
      this.context.contention.retry();
    }
  }

  find(key: number): number {
    const item = this.search.descend(key, false);
    return item !== 0 && this.pool.key(item) === key ? item : 0;
  }

  /**
   * A branch has no element to show to `compare`, so this bisects on the first item above each
   * branch's key.
   */
  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>): number {
    const { pool, search } = this;
    let low = -Infinity;
    let high = NaN;
    for (let isStrict = false; ;) {
      search.descend(low, false, high);
      const { pivot } = search;
      const isLast = Number.isNaN(pivot);
      const item = isLast ? search.ceiling(low, isStrict) : search.ceiling(pivot, false);
      const isBeyond = item === 0 || pool.key(item) >= high;
      const order = isBeyond ? -1 : matcher.compare(probe, pool.key(item), pool.element(item));
      if (order === 0) return item;
      if (order < 0) {
        if (isLast) return 0;
        high = pivot;
      } else {
        low = pool.key(item);
        isStrict = true;
      }
    }
  }

  remove(key: number, element: number): number {
    return this.removeAt(key, element, true);
  }

  /**
   * Removes the first or last item. A key beyond it could only be inserted at its leaf, which makes
   * the removal start again, so it is still the first or last at the moment when it leaves.
   */
  removeEnd(isLast: boolean): number {
    // There are two calls because V8 boxes a number that is chosen between two infinities.
    return isLast ? this.removeAt(Infinity, 0, false) : this.removeAt(-Infinity, 0, false);
  }

  next(after: number): number {
    return this.search.ceiling(after === 0 ? -Infinity : this.pool.key(after), after !== 0);
  }

  check(): number {
    return checkTree(KIND, this.nodes, this.pool);
  }

  /**
   * Removes the item of the leaf where `key` belongs. With `isExact`, it must have that very key.
   */
  private removeAt(key: number, element: number, isExact: boolean): number {
    const { pool, search } = this;
    for (let isRetry = false; ; isRetry = true) {
      const item = search.descend(key, isRetry);
      if (item === 0 || (isExact && pool.key(item) !== key)) return 0;
      if (element !== 0 && pool.element(item) !== element) return 0;
      const result =
        search.parent === ROOT ? this.replaceLeaf(NaN, 0) : this.updates.delete(search);
      if (result === FULL) return FULL;
      if (result === DONE) {
        pool.retire(item);
        return item;
      }
      this.context.contention.retry();
    }
  }

  /** Puts a new leaf in place of the one that the last search found. */
  private replaceLeaf(key: number, item: number): UpdateResult {
    return this.swapIn(this.nodes.allocate(key, item));
  }

  /**
   * As `replaceLeaf`, but with a branch over the new leaf and a copy of the one for `neighbour`.
   */
  private splitLeaf(key: number, item: number, neighbour: number): UpdateResult {
    const { nodes } = this;
    const other = this.pool.key(neighbour);
    const leaf = nodes.allocate(key, item);
    const copy = nodes.allocate(other, neighbour);
    const result = this.swapIn(
      key < other ? makeBranch(nodes, other, leaf, copy) : makeBranch(nodes, key, copy, leaf),
    );
    if (result !== DONE) {
      nodes.discard(leaf);
      nodes.discard(copy);
    }
    return result;
  }

  /** Puts `fresh` in place of the leaf that the last search found, or else discards it. */
  private swapIn(fresh: number): UpdateResult {
    if (fresh === 0) return FULL;
    const result = this.updates.swap(this.search, fresh);
    if (result !== DONE) this.nodes.discard(fresh);
    return result;
  }
}

const removeEnd: Operation<EllenStructure, boolean> = (tree, isLast) => tree.removeEnd(isLast);

/**
 * A search tree (Ellen, Fatourou, Ruppert and van Breugel, 2010), which `each` walks in order of
 * key. It is not balanced. An operation, or a step of a walk, costs the depth: O(log n) for keys
 * that come in random order, and O(n) for sorted ones. `findWith` costs the square of the depth.
 */
export class EllenTree extends ConcurrentSet<"EllenTree"> {
  readonly #internals: SetInternals<typeof KIND, EllenStructure>;

  /** Makes an empty tree, in shared memory where there is any. */
  constructor(options: ConcurrentOptions) {
    const internals = new SetInternals(KIND, EllenStructure, options);
    super(internals);
    this.#internals = internals;
  }

  /** The same tree, in this thread. If it has a disposer, give that again. */
  static attach(description: Description<"EllenTree">, options?: AttachOptions): EllenTree {
    return new EllenTree(optionsToAttach(KIND, description, options));
  }

  /**
   * As `extract`, for the least key. It is linearizable: at one moment during the call, the element
   * has the least key in the tree and leaves it. `undefined` means that at one moment it was empty.
   */
  extractMin(reuse?: Extracted): Extracted | undefined {
    return this.#internals.extract(removeEnd, false, reuse);
  }

  /** As `extractMin`, for the greatest key. */
  extractMax(reuse?: Extracted): Extracted | undefined {
    return this.#internals.extract(removeEnd, true, reuse);
  }
}
