/**
 * The nodes of an `EllenTree`. A branch sends keys that are at least its own to the right. A leaf
 * points at an item, which is a separate node that holds the element. They are separate because an
 * insertion must copy the leaf beside it, so that no link ever returns to an earlier value, and a
 * node cannot be copied while it is pinned.
 *
 * Infinite keys are legal, so the two sentinels have the key NaN, which no key reaches or equals.
 * They are the root, which has only a left child, and the leaf with no item that stands for an
 * empty tree.
 */
import { broken } from "../../../base/errors.js";
import type { NodePool } from "../reclamation/node-pool.js";

/** A branch's link words. */
export const [LEFT, RIGHT, UPDATE] = [0, 1, 2];
export const NODE_LINKS = 3;
/** The root is the first node that is allocated. */
export const ROOT = 1;
/** What a branch has as its `element`, where a leaf has its item. */
export const BRANCH = -1;

/** A branch's update word is four times the number of a descriptor, plus one of these states. */
export const [CLEAN, SWAP_FLAG, DELETE_FLAG, MARK] = [0, 1, 2, 3];
/** The mask for the state in an update word. */
export const STATE = 3;

/**
 * What each hazard protects. A search uses 0 to 2 in rotation, for a node, its parent and its
 * grandparent.
 */
export const HAZARD = { item: 3, parent: 4, grandparent: 5, own: 6, old: 7, expected: 8 } as const;

/** Returns a new branch, or 0 if the pool has run out or either child is 0. */
export function makeBranch(nodes: NodePool, key: number, left: number, right: number): number {
  const branch = left !== 0 && right !== 0 ? nodes.allocate(key, BRANCH) : 0;
  if (branch === 0) return 0;
  const links = nodes.links(branch);
  Atomics.store(nodes.words, links + LEFT, left);
  Atomics.store(nodes.words, links + RIGHT, right);
  Atomics.store(nodes.words, links + UPDATE, CLEAN);
  return branch;
}

export function makeRoot(nodes: NodePool): void {
  const root = nodes.allocate(NaN, BRANCH);
  Atomics.store(nodes.words, nodes.links(root) + LEFT, nodes.allocate(NaN, 0));
}

/** Verifies a tree that no thread is changing, and counts its elements. */
export function checkTree(kind: string, nodes: NodePool, items: NodePool): number {
  const read = (node: number, word: number): number =>
    Atomics.load(nodes.words, nodes.links(node) + word);
  const stack = [{ node: ROOT, low: -Infinity, high: NaN }];
  let count = 0;
  let visits = 0;
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { node, low, high } = top;
    if (node < 1 || node > nodes.limit) broken(kind, "a link leads out of the pool");
    if (++visits > nodes.limit) broken(kind, "its links form a cycle");
    const [key, item] = [nodes.key(node), nodes.element(node)];
    if (key < low || key >= high) broken(kind, `key ${key} is in the wrong place`);
    if (item === BRANCH) {
      if ((read(node, UPDATE) & STATE) !== CLEAN) broken(kind, "a change was left unfinished");
      if (node !== ROOT) stack.push({ node: read(node, RIGHT), low: key, high });
      stack.push({ node: read(node, LEFT), low, high: key });
    } else if (item !== 0 && items.key(item) === key) count++;
    else if (item !== 0 || node !== read(ROOT, LEFT)) broken(kind, "a leaf has lost its element");
  }
  return count;
}
