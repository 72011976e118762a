/**
 * Binary trees with parent links, whatever balances them. A node is eight integers:
 *
 *     left  right  parent  rough key | previous  next  mark  best
 *
 * A search reads only the first half, which never straddles a cache line. The mark belongs to the
 * balancing scheme, and `best` to a treap. Node 0 is "none", and stays all zero. The caller keeps
 * the root, so whatever can change it returns the new one.
 */
export const TREE_STRIDE = 8;

export const LEFT = 0;
export const RIGHT = 1;
/** `LEFT` or `RIGHT`. The other side is `side ^ 1`. */
export type Side = number;

export const childOf = (nodes: Int32Array, node: number, side: Side): number =>
  nodes[(node << 3) | side];
export const parentOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 2];
export const markOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 6];

/** The node next to `node` in order, towards `side`. */
export const neighbourOf = (nodes: Int32Array, node: number, side: Side): number =>
  nodes[(node << 3) | 4 | side];
export const abbreviatedKeyOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 3];

export function setAbbreviatedKey(nodes: Int32Array, node: number, key: number): void {
  nodes[(node << 3) | 3] = key;
}

export const subtreeMinOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 7];

export function setSubtreeMin(nodes: Int32Array, node: number, best: number): void {
  nodes[(node << 3) | 7] = best;
}

/** Makes `b` follow `a` in order. Either may be none. */
export function linkNeighbours(nodes: Int32Array, a: number, b: number): void {
  if (a !== 0) nodes[(a << 3) | 4 | RIGHT] = b;
  if (b !== 0) nodes[(b << 3) | 4 | LEFT] = a;
}

export function setMark(nodes: Int32Array, node: number, mark: number): void {
  nodes[(node << 3) | 6] = mark;
}

// Each of these two writes one end of a link, and never to node 0.

function putChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  nodes[(parent << 3) | side] = child;
}

function putParent(nodes: Int32Array, child: number, parent: number): void {
  nodes[(child << 3) | 2] = parent;
}

export function setChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  if (parent !== 0) nodes[(parent << 3) | side] = child;
  // Whether there is a child cannot be predicted, so node 0 is given its 0 again instead.
  nodes[(child << 3) | 2] = parent & ((0 - child) >> 31);
}

/** The side of `parent` that `node` is on, found without a branch. */
export const sideUnder = (nodes: Int32Array, parent: number, node: number): Side =>
  (0 - (nodes[parent << 3] ^ node)) >>> 31;

export const sideOf = (nodes: Int32Array, node: number): Side =>
  sideUnder(nodes, parentOf(nodes, node), node);

/** The last node towards `side` in the subtree of `node`. */
export function outermost(nodes: Int32Array, node: number, side: Side): number {
  while (childOf(nodes, node, side) !== 0) node = childOf(nodes, node, side);
  return node;
}

/** What `besideOf` should be, found by way of the tree. */
export function findNeighbour(nodes: Int32Array, node: number, side: Side): number {
  const child = childOf(nodes, node, side);
  if (child !== 0) return outermost(nodes, child, side ^ 1);
  let parent = parentOf(nodes, node);
  while (childOf(nodes, parent, side) === node) {
    node = parent;
    parent = parentOf(nodes, node);
  }
  return parent;
}

export function depthOf(nodes: Int32Array, node: number): number {
  let depth = 0;
  while ((node = parentOf(nodes, node)) !== 0) depth++;
  return depth;
}

/** Hangs a node between its neighbours in the list, one of which always has room. */
export function attachLeaf(nodes: Int32Array, root: number, node: number, mark: number): number {
  const next = neighbourOf(nodes, node, RIGHT);
  // A left child of the next node or a right child of the previous, chosen without a branch.
  const side = ((next - 1) | (0 - childOf(nodes, next, LEFT))) >>> 31;
  const parent = neighbourOf(nodes, node, side ^ 1);
  putChild(nodes, node, LEFT, 0);
  putChild(nodes, node, RIGHT, 0);
  putParent(nodes, node, parent);
  setMark(nodes, node, mark);
  if (root === 0) return node;
  putChild(nodes, parent, side, node);
  return root;
}

/**
 * Takes a node out. If it has two children, its successor takes its place and its mark, and the hole
 * is where that one was. The node is left with the mark that the tree has lost, and with the hole's
 * parent as its own; `holeSideOf` gives the side.
 */
export function detach(nodes: Int32Array, root: number, node: number): number {
  const left = childOf(nodes, node, LEFT);
  const right = childOf(nodes, node, RIGHT);
  const parent = parentOf(nodes, node);
  const side = sideUnder(nodes, parent, node);
  let heir = left | right;
  if (Math.min(left, right) === 0) putChild(nodes, node, LEFT, side);
  else heir = promoteSuccessor(nodes, node, left, right);
  setChild(nodes, parent, side, heir);
  return parent === 0 ? heir : root;
}

export const holeSideOf = (nodes: Int32Array, node: number): Side => nodes[node << 3];

function promoteSuccessor(nodes: Int32Array, node: number, left: number, right: number): number {
  const heir = neighbourOf(nodes, node, RIGHT);
  const mark = markOf(nodes, heir);
  setMark(nodes, heir, markOf(nodes, node));
  setMark(nodes, node, mark);
  putChild(nodes, heir, LEFT, left);
  putParent(nodes, left, heir);
  putChild(nodes, node, LEFT, heir === right ? RIGHT : LEFT);
  if (heir === right) putParent(nodes, node, heir);
  else {
    const above = parentOf(nodes, heir);
    setChild(nodes, above, LEFT, childOf(nodes, heir, RIGHT));
    putChild(nodes, heir, RIGHT, right);
    putParent(nodes, right, heir);
    putParent(nodes, node, above);
  }
  return heir;
}

/**
 * Lifts `node` above its parent, and keeps the order:
 *
 *         parent          node
 *         /    \          /  \
 *       node    c   ->   a   parent
 *       /  \                 /    \
 *      a    b               b      c
 */
export function rotateUp(nodes: Int32Array, root: number, node: number): number {
  const parent = parentOf(nodes, node);
  const above = parentOf(nodes, parent);
  const side = sideUnder(nodes, parent, node);
  setChild(nodes, parent, side, childOf(nodes, node, side ^ 1));
  putChild(nodes, node, side ^ 1, parent);
  putParent(nodes, parent, node);
  putParent(nodes, node, above);
  if (above === 0) return node;
  putChild(nodes, above, sideUnder(nodes, above, parent), node);
  return root;
}
