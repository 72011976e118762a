/**
 * The node layout that all the balanced trees share, and its accessors. A node is eight integers:
 *
 *     left  right  parent  abbreviated key | previous  next  mark  subtree minimum
 *
 * A search reads only the first half, which never straddles a cache line. `previous` and `next`
 * link the nodes in key order. The mark is the balancing scheme's own data: a colour or a balance
 * factor. Only a treap uses the subtree minimum. Node 0 is "none", and stays all zero.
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

/** Makes `b` follow `a` in order. Either may be none. */
export function linkNeighbours(nodes: Int32Array, a: number, b: number): void {
  if (a !== 0) nodes[(a << 3) | 4 | RIGHT] = b;
  if (b !== 0) nodes[(b << 3) | 4 | LEFT] = a;
}

export function setMark(nodes: Int32Array, node: number, mark: number): void {
  nodes[(node << 3) | 6] = mark;
}

// `putChild` and `putParent` each write one direction of a link, and must not write to node 0.

export function putChild(nodes: Int32Array, parent: number, side: Side, child: number): void {
  nodes[(parent << 3) | side] = child;
}

export function putParent(nodes: Int32Array, child: number, parent: number): void {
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
