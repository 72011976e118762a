/**
 * The node layout and the primitives that all the balanced trees share. A node is eight integers:
 *
 *     left  right  parent  abbreviated key | previous  next  mark  subtree minimum
 *
 * A search reads only the first half, which never straddles a cache line. `previous` and `next`
 * link the nodes in key order. The mark is the balancing scheme's own data: a colour or a balance
 * factor. Only a treap uses the subtree minimum. Node 0 is "none", and stays all zero. The caller
 * keeps the root, so each function that can change it returns the new one.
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

/** The previous (`LEFT`) or next (`RIGHT`) node in key order. */
export const neighbourOf = (nodes: Int32Array, node: number, side: Side): number =>
  nodes[(node << 3) | 4 | side];
export const abbreviatedKeyOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 3];

export function setAbbreviatedKey(nodes: Int32Array, node: number, key: number): void {
  nodes[(node << 3) | 3] = key;
}

/** The node with the lowest heap key in the subtree of `node`. */
export const subtreeMinOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 7];

export function setSubtreeMin(nodes: Int32Array, node: number, min: number): void {
  nodes[(node << 3) | 7] = min;
}

/** Makes `b` follow `a` in order. Either may be none. */
export function linkNeighbours(nodes: Int32Array, a: number, b: number): void {
  if (a !== 0) nodes[(a << 3) | 4 | RIGHT] = b;
  if (b !== 0) nodes[(b << 3) | 4 | LEFT] = a;
}

export function setMark(nodes: Int32Array, node: number, mark: number): void {
  nodes[(node << 3) | 6] = mark;
}

// `putChild` and `putParent` each write one direction of a link, and must not write to node 0.

function putChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  nodes[(parent << 3) | side] = child;
}

function putParent(nodes: Int32Array, child: number, parent: number): void {
  nodes[(child << 3) | 2] = parent;
}

/** Links a parent and a child in both directions. Either may be none. */
export function setChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  if (parent !== 0) nodes[(parent << 3) | side] = child;
  // A branch on whether there is a child could not be predicted, so a missing child (node 0) has 0
  // written to its parent link instead.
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

/** Finds what `neighbourOf` should return from the tree links alone, for integrity checks. */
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

/**
 * Attaches `node`, which is already in the list, as a leaf under one of its two neighbours there.
 * One of them always has a free child link on the side that faces it. Returns the root.
 */
export function attachLeaf(nodes: Int32Array, root: number, node: number, mark: number): number {
  const next = neighbourOf(nodes, node, RIGHT);
  // It becomes the left child of the next node if that link is free, and otherwise the right child
  // of the previous node. The choice is made without a branch.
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
 * Removes `node` from the tree without rebalancing, and returns the root. The position that the
 * tree loses is called the hole. If the node has two children, its successor takes over its
 * position and its mark, and the hole is the successor's old position.
 *
 * Afterwards the removed node describes the hole, for the caller to rebalance from: `markOf` gives
 * the mark that was there, `parentOf` its parent, and `holeSideOf` its side of that parent.
 */
export function detach(nodes: Int32Array, root: number, node: number): number {
  const left = childOf(nodes, node, LEFT);
  const right = childOf(nodes, node, RIGHT);
  const parent = parentOf(nodes, node);
  const side = sideUnder(nodes, parent, node);
  let replacement = left | right;
  if (Math.min(left, right) === 0) putChild(nodes, node, LEFT, side);
  else replacement = promoteSuccessor(nodes, node, left, right);
  setChild(nodes, parent, side, replacement);
  return parent === 0 ? replacement : root;
}

/** The side of the hole that `detach` left for `node`, which it stores in the node's left link. */
export const holeSideOf = (nodes: Int32Array, node: number): Side => nodes[node << 3];

/** Gives the children and the mark of `node` to its successor, and returns the successor. */
function promoteSuccessor(nodes: Int32Array, node: number, left: number, right: number): number {
  const successor = neighbourOf(nodes, node, RIGHT);
  const mark = markOf(nodes, successor);
  setMark(nodes, successor, markOf(nodes, node));
  setMark(nodes, node, mark);
  putChild(nodes, successor, LEFT, left);
  putParent(nodes, left, successor);
  putChild(nodes, node, LEFT, successor === right ? RIGHT : LEFT);
  if (successor === right) putParent(nodes, node, successor);
  else {
    const oldParent = parentOf(nodes, successor);
    setChild(nodes, oldParent, LEFT, childOf(nodes, successor, RIGHT));
    putChild(nodes, successor, RIGHT, right);
    putParent(nodes, right, successor);
    putParent(nodes, node, oldParent);
  }
  return successor;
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
  const grandparent = parentOf(nodes, parent);
  const side = sideUnder(nodes, parent, node);
  setChild(nodes, parent, side, childOf(nodes, node, side ^ 1));
  putChild(nodes, node, side ^ 1, parent);
  putParent(nodes, parent, node);
  putParent(nodes, node, grandparent);
  if (grandparent === 0) return node;
  putChild(nodes, grandparent, sideUnder(nodes, grandparent, parent), node);
  return root;
}
