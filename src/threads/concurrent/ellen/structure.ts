/** The operations of the tree of Ellen, Fatourou, Ruppert and van Breugel (2010). */
import type { Contention } from "../contention.js";
import { checkTree, makeBranch, makeRoot, NODE_LINKS, ROOT } from "./nodes.js";
import { Search } from "./search.js";
import { DONE, Updates, type UpdateResult } from "./updates.js";
import type { NodePool } from "../reclamation/node-pool.js";
import {
  FULL,
  INSERTED,
  type Matcher,
  type StructureContext,
  type ConcurrentStructure,
} from "../structure.js";

export const KIND = "EllenTree";

const discardIfAny = (pool: NodePool, node: number): void => {
  if (node !== 0) pool.discard(node);
};

export class EllenStructure implements ConcurrentStructure {
  readonly pool: NodePool;
  private readonly nodes: NodePool;
  private readonly updates: Updates;
  private readonly search: Search;
  private readonly contention: Contention;

  constructor(parts: StructureContext) {
    this.pool = parts.elementPool({ nodes: parts.capacity, links: 0 });
    // An insertion takes a branch and two leaves.
    this.nodes = parts.innerPool({ nodes: 3 * this.pool.limit, links: NODE_LINKS });
    this.updates = new Updates(parts, this.nodes, this.pool.limit);
    this.search = new Search(parts, this.nodes, this.updates);
    this.contention = parts.contention;
    if (parts.memory.isNew) makeRoot(this.nodes);
  }

  insert(key: number, element: number, replace: boolean): number {
    const { pool } = this;
    for (let isRetry = false; ; isRetry = true) {
      const found = this.search.descend(key, isRetry);
      const isTaken = found !== 0 && pool.key(found) === key;
      if (isTaken && (!replace || pool.element(found) === element)) return found;
      const item = pool.allocate(key, element);
      if (item === 0) return FULL;
      const outcome =
        isTaken || found === 0 ? this.replaceLeaf(key, item) : this.splitLeaf(key, item, found);
      if (outcome === DONE) {
        if (isTaken) pool.retire(found);
        return isTaken ? found : INSERTED;
      }
      pool.discard(item);
      if (outcome === FULL) return FULL;
      this.contention.retry();
    }
  }

  find(key: number): number {
    const item = this.search.descend(key, false);
    return item !== 0 && this.pool.key(item) === key ? item : 0;
  }

  /** Branches have no element to show to `compare`, so it bisects on the first item above each. */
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
    // Two calls, because V8 boxes a number that is chosen between two infinities.
    return isLast ? this.removeAt(Infinity, 0, false) : this.removeAt(-Infinity, 0, false);
  }

  next(after: number): number {
    return this.search.ceiling(after === 0 ? -Infinity : this.pool.key(after), after !== 0);
  }

  check(): number {
    return checkTree(KIND, this.nodes, this.pool);
  }

  private removeAt(key: number, element: number, isExact: boolean): number {
    const { pool, search } = this;
    for (let isRetry = false; ; isRetry = true) {
      const item = search.descend(key, isRetry);
      if (item === 0 || (isExact && pool.key(item) !== key)) return 0;
      if (element !== 0 && pool.element(item) !== element) return 0;
      const { grandparent, upper, parent, lower, leaf } = search;
      const outcome =
        parent === ROOT
          ? this.replaceLeaf(NaN, 0)
          : this.updates.delete(grandparent, upper, parent, lower, leaf);
      if (outcome === FULL) return FULL;
      if (outcome === DONE) {
        pool.retire(item);
        return item;
      }
      this.contention.retry();
    }
  }

  /** Puts a new leaf in place of the one that the last search found. */
  private replaceLeaf(key: number, item: number): UpdateResult {
    return this.swapIn(this.nodes.allocate(key, item));
  }

  /** As `replaceLeaf`, but with a branch over the new leaf and a copy of the one for `neighbour`. */
  private splitLeaf(key: number, item: number, neighbour: number): UpdateResult {
    const { nodes } = this;
    const other = this.pool.key(neighbour);
    const leaf = nodes.allocate(key, item);
    const copy = nodes.allocate(other, neighbour);
    const outcome = this.swapIn(
      key < other ? makeBranch(nodes, other, leaf, copy) : makeBranch(nodes, key, copy, leaf),
    );
    if (outcome !== DONE) {
      discardIfAny(nodes, leaf);
      discardIfAny(nodes, copy);
    }
    return outcome;
  }

  private swapIn(fresh: number): UpdateResult {
    if (fresh === 0) return FULL;
    const { parent, lower, leaf } = this.search;
    const outcome = this.updates.swap(parent, lower, leaf, fresh);
    if (outcome !== DONE) this.nodes.discard(fresh);
    return outcome;
  }
}
