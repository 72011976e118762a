/**
 * The lock-free list of Michael (2002), from which the hash tables are made. Nodes are in order of
 * a signed 32-bit code, which the table chooses, and then of key.
 *
 * A node is removed by marking its link, which then never changes. Whichever thread unlinks it
 * afterwards retires it. A search never steps over a marked node, so a node is in the list, and can
 * be protected, if its predecessor's link is unmarked and leads to it.
 *
 * To replace a node, one compare-and-swap both marks it and points it at its substitute, so the key
 * is never absent.
 */
import { broken } from "../../../base/errors.js";
import type { NodePool } from "../reclamation/node-pool.js";
import { FULL, INSERTED, type Matcher, type StructureContext } from "../structure.js";

/**
 * A node's link words. `NEXT` is twice the next node's number, plus `MARK` once this node is
 * removed.
 */
export const NEXT = 0;
const CODE = 1;
export const MARK = 1;

/** How many link words a node needs. */
export const LIST_LINKS = 2;

export const codeOf = (pool: NodePool, node: number): number => pool.words[pool.links(node) + CODE];

/** Negative if `node` comes before this code and key, 0 if it has them, and positive if after. */
function order(pool: NodePool, node: number, code: number, key: number): number {
  const ownCode = codeOf(pool, node);
  if (ownCode !== code) return ownCode < code ? -1 : 1;
  const ownKey = pool.key(node);
  return ownKey === key ? 0 : ownKey < key ? -1 : 1;
}

/** Verifies a list that no thread is changing, and counts its elements. */
export function checkList(
  kind: string,
  pool: NodePool,
  head: number,
  isInPlace: (node: number) => boolean,
): number {
  let count = 0;
  let previous = 0;
  for (let link = Atomics.load(pool.words, head); link !== 0;) {
    const node = link >>> 1;
    if (link & MARK) broken(kind, "a removed node is still linked");
    if (node > pool.limit) broken(kind, "a link leads out of the pool");
    if (previous !== 0 && order(pool, previous, codeOf(pool, node), pool.key(node)) >= 0) {
      broken(kind, "a list is out of order");
    }
    if (!isInPlace(node)) broken(kind, `key ${pool.key(node)} is in the wrong place`);
    if (pool.element(node) !== 0) count++;
    previous = node;
    link = Atomics.load(pool.words, pool.links(node) + NEXT);
  }
  return count;
}

/**
 * The hazard that keeps a removed node for the caller. A search alternates between hazards 0 and 1.
 */
const REMOVED = 2;

/**
 * All the lists of one pool. Its methods are those of `ConcurrentStructure`, on the list that
 * starts at `head`. That is an index in the pool's words: of a root word, or of the link of a
 * dummy, which is a node with element 0 that is never removed. Only `findWith` skips dummies.
 */
export class MichaelLists {
  // Where the last search ended: the index of the link to its node, and that node's own link.
  protected previous = 0;
  protected following = 0;

  constructor(
    protected readonly context: StructureContext,
    protected readonly pool: NodePool,
  ) {}

  insert(head: number, code: number, key: number, element: number, replace: boolean): number {
    const { pool } = this;
    const { words } = pool;
    for (let fresh = 0; ;) {
      const node = this.search(head, head, code, key, 0);
      const isTaken = node !== 0 && order(pool, node, code, key) === 0;
      if (isTaken && (!replace || pool.element(node) === element)) {
        pool.discard(fresh);
        return node;
      }
      fresh ||= pool.allocate(key, element);
      if (fresh === 0) return FULL;
      words[pool.links(fresh) + CODE] = code;
      Atomics.store(words, pool.links(fresh) + NEXT, isTaken ? this.following : node << 1);
      if (isTaken) {
        if (this.removeFound(head, node, fresh << 1)) return node;
      } else if (this.swap(this.previous, node << 1, fresh << 1)) return INSERTED;
      this.context.contention.retry();
    }
  }

  /**
   * Replaces this very node, which is pinned. Returns it, or `FULL`, or 0 if it has been removed.
   */
  substitute(head: number, node: number, element: number): number {
    const { pool } = this;
    const fresh = pool.allocate(pool.key(node), element);
    if (fresh === 0) return FULL;
    pool.words[pool.links(fresh) + CODE] = codeOf(pool, node);
    while (this.find(head, codeOf(pool, node), pool.key(node)) === node) {
      Atomics.store(pool.words, pool.links(fresh) + NEXT, this.following);
      if (this.removeFound(head, node, fresh << 1)) return node;
      this.context.contention.retry();
    }
    pool.discard(fresh);
    return 0;
  }

  find(head: number, code: number, key: number): number {
    const node = this.search(head, head, code, key, 0);
    return node !== 0 && order(this.pool, node, code, key) === 0 ? node : 0;
  }

  /** The first match among the nodes whose code is at most `lastCode`. */
  findWith<Probe>(head: number, lastCode: number, probe: Probe, matcher: Matcher<Probe>): number {
    const node = this.search(head, head, lastCode, Infinity, 1, matcher, probe);
    return node !== 0 && codeOf(this.pool, node) <= lastCode ? node : 0;
  }

  remove(head: number, code: number, key: number, element: number): number {
    for (;;) {
      const node = this.find(head, code, key);
      if (node === 0 || (element !== 0 && this.pool.element(node) !== element)) return 0;
      if (this.removeFound(head, node, this.following)) return node;
      this.context.contention.retry();
    }
  }

  next(head: number, after: number): number {
    const { pool } = this;
    if (after === 0) return this.search(head, head, -(2 ** 31), -Infinity, 0);
    // A pinned node is not reused, so while its link is unmarked it is still in the list.
    return this.search(head, pool.links(after) + NEXT, codeOf(pool, after), pool.key(after), 1);
  }

  /**
   * Removes the node that the last search found, leaving `link` in its place. Returns false if it
   * lost a race.
   */
  protected removeFound(head: number, node: number, link: number): boolean {
    const { pool } = this;
    if (!this.swap(pool.links(node) + NEXT, this.following, link | MARK)) return false;
    if (this.swap(this.previous, node << 1, link)) pool.retire(node);
    else {
      // The node is marked but still linked. A search unlinks it, so that none outlasts its
      // removal.
      this.context.guard.protect(REMOVED, node);
      this.search(head, head, codeOf(pool, node), pool.key(node), 0);
    }
    return true;
  }

  protected swap(index: number, expected: number, link: number): boolean {
    return Atomics.compareExchange(this.pool.words, index, expected, link) === expected;
  }

  /**
   * Returns the first node that `matcher` accepts or whose `order` is at least `least` (0 to stop
   * at the key, 1 to stop after it), or else 0. It unlinks the marked nodes on its way. It begins
   * at the link `start`, and at `head` if it has to begin again.
   */
  protected search<Probe>(
    head: number,
    start: number,
    code: number,
    key: number,
    least: 0 | 1,
    matcher?: Matcher<Probe>,
    probe?: Probe,
  ): number {
    const { pool } = this;
    const { guard, contention } = this.context;
    const { words } = pool;
    for (let previous = start; ; previous = head) {
      let link = Atomics.load(words, previous);
      if (link & MARK) continue;
      for (let hazard = 0; ;) {
        const node = link >>> 1;
        if (node === 0) return this.endSearch(previous, 0, 0);
        if (guard.protect(hazard, node) && Atomics.load(words, previous) !== link) break;
        const own = pool.links(node) + NEXT;
        const following = Atomics.load(words, own);
        if (following & MARK) {
          if (!this.swap(previous, link, following ^ MARK)) break;
          pool.retire(node);
          contention.help();
          link = following ^ MARK;
          continue;
        }
        if (this.endsAt(node, code, key, least, matcher, probe)) {
          return this.endSearch(previous, node, following);
        }
        previous = own;
        link = following;
        hazard ^= 1;
      }
      contention.retry();
    }
  }

  protected endsAt<Probe>(
    node: number,
    code: number,
    key: number,
    least: 0 | 1,
    matcher?: Matcher<Probe>,
    probe?: Probe,
  ): boolean {
    const { pool } = this;
    if (order(pool, node, code, key) >= least) return true;
    if (matcher === undefined || pool.element(node) === 0) return false;
    return matcher.compare(probe as Probe, pool.key(node), pool.element(node)) === 0;
  }

  protected endSearch(previous: number, node: number, following: number): number {
    this.previous = previous;
    this.following = following;
    return node;
  }
}
