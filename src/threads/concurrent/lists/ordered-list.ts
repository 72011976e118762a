/** Lists in order of a signed 32-bit code and then of key, from which hash tables are made. */
import { broken } from "../../../base/errors.js";
import type { NodePool } from "../reclamation/node-pool.js";
import type { Matcher, StructureContext } from "../structure.js";

/** A node's link words. NEXT is twice the next node, plus `MARK` once this one is removed. */
export const NEXT = 0;
export const CODE = 1;
export const MARK = 1;

/**
 * All the lists of one pool; the methods are those of `Structure`. A `head` is an index in the
 * pool's words: of root words, or the `links` of a dummy, a node with element 0 that is never
 * removed. Only `findWith` skips dummies.
 */
export interface OrderedLists {
  insert(head: number, code: number, key: number, element: number, replace: boolean): number;
  /** Replaces this very node, which is pinned. Returns it, or `FULL`, or 0 if it has been removed. */
  substitute(head: number, node: number, element: number): number;
  find(head: number, code: number, key: number): number;
  /** The first match among the nodes whose code is at most `lastCode`. */
  findWith<Probe>(head: number, lastCode: number, probe: Probe, matcher: Matcher<Probe>): number;
  remove(head: number, code: number, key: number, element: number): number;
  next(head: number, after: number): number;
}

export interface ListKind {
  /** How many link words a node needs, and how many root words a head does. */
  readonly links: number;
  readonly headWords: number;
  create(parts: StructureContext, pool: NodePool): OrderedLists;
}

export const codeOf = (pool: NodePool, node: number): number => pool.words[pool.links(node) + CODE];

/** Negative if `node` comes before this code and key, 0 if it has them, and positive if after. */
export function order(pool: NodePool, node: number, code: number, key: number): number {
  const ownCode = codeOf(pool, node);
  if (ownCode !== code) return ownCode < code ? -1 : 1;
  const ownKey = pool.key(node);
  return ownKey === key ? 0 : ownKey < key ? -1 : 1;
}

/** Verifies a list that is at rest, and counts its elements. */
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
    if (!isInPlace(node)) broken(kind, `key ${String(pool.key(node))} is in the wrong place`);
    if (pool.element(node) !== 0) count++;
    previous = node;
    link = Atomics.load(pool.words, pool.links(node) + NEXT);
  }
  return count;
}
