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
export const besideOf = (nodes: Int32Array, node: number, side: Side): number =>
  nodes[(node << 3) | 4 | side];
export const roughKeyOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 3];

export function setRoughKey(nodes: Int32Array, node: number, key: number): void {
  nodes[(node << 3) | 3] = key;
}

export const bestUnder = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 7];

export function setBest(nodes: Int32Array, node: number, best: number): void {
  nodes[(node << 3) | 7] = best;
}

/** Makes `b` follow `a` in order. Either may be none. */
export function setBeside(nodes: Int32Array, a: number, b: number): void {
  if (a !== 0) nodes[(a << 3) | 4 | RIGHT] = b;
  if (b !== 0) nodes[(b << 3) | 4 | LEFT] = a;
}

export function setMark(nodes: Int32Array, node: number, mark: number): void {
  nodes[(node << 3) | 6] = mark;
}

export function makeLeaf(nodes: Int32Array, node: number, mark: number): void {
  nodes[node << 3] = nodes[(node << 3) | 1] = 0;
  setMark(nodes, node, mark);
}

export function setChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  if (parent !== 0) nodes[(parent << 3) | side] = child;
  // Whether there is a child cannot be predicted, so node 0 is given its 0 again instead.
  nodes[(child << 3) | 2] = parent & ((0 - child) >> 31);
}

export const sideOf = (nodes: Int32Array, node: number): Side =>
  +(childOf(nodes, parentOf(nodes, node), LEFT) !== node);

/** The last node towards `side` in the subtree of `node`. */
export function outermost(nodes: Int32Array, node: number, side: Side): number {
  while (childOf(nodes, node, side) !== 0) node = childOf(nodes, node, side);
  return node;
}

/** What `besideOf` should be, found by way of the tree. */
export function neighbour(nodes: Int32Array, node: number, side: Side): number {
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

/** Hangs the subtree of `heir`, which may be none, in the place of `node`. */
export function transplant(nodes: Int32Array, root: number, node: number, heir: number): number {
  setChild(nodes, parentOf(nodes, node), sideOf(nodes, node), heir);
  return node === root ? heir : root;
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
  const side = sideOf(nodes, node);
  root = transplant(nodes, root, parent, node);
  setChild(nodes, parent, side, childOf(nodes, node, side ^ 1));
  setChild(nodes, node, side ^ 1, parent);
  return root;
}
