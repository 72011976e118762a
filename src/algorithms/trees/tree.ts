import type { StateStream } from "../../base/state-stream.js";
import {
  childOf,
  LEFT,
  markOf,
  neighbourOf,
  parentOf,
  putChild,
  putParent,
  RIGHT,
  setChild,
  setMark,
  sideOf,
  sideUnder,
  type Side,
} from "./nodes.js";

/**
 * The base of the balanced search trees. The caller keeps the nodes in a sorted list, and the tree
 * is built over that list, so neighbours are one step apart and the tree never compares keys. Each
 * subclass is one balancing scheme. Their shared code is the functions below, because a method
 * here would be called on five classes, which V8 runs slowly.
 */
export abstract class Tree {
  root = 0;

  constructor(readonly nodes: Int32Array) {}

  /** Links a node that has just joined the list. */
  abstract link(node: number): void;

  /** Unlinks a node that has just left the list, and whose own list links are still intact. */
  abstract unlink(node: number): void;

  /** Whether the scheme's invariant holds at a node, given that it holds below. */
  abstract isBalancedAt(node: number): boolean;

  /** Called with the node at which a look-up ended. */
  onLookup?(node: number): void;

  /** Called after loading a save has linked many nodes in ascending order. */
  finishLoad?(): void;

  /** Saves or restores the tree. The owner of `nodes` transfers that array. */
  transferState(stream: StateStream): void {
    this.root = stream.integer(this.root);
  }

  /** For integrity checks: whether a node's links agree with its parent, children and the list. */
  isLinkedAt(node: number): boolean {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    const above = parent === 0 ? this.root : childOf(nodes, parent, sideOf(nodes, node));
    for (let side = LEFT; side <= RIGHT; side++) {
      const child = childOf(nodes, node, side);
      if (child !== 0 && parentOf(nodes, child) !== node) return false;
    }
    return above === node && findNeighbour(nodes, node, RIGHT) === neighbourOf(nodes, node, RIGHT);
  }

  /** The number of nodes on the longest path down. O(n). */
  height(): number {
    const { nodes } = this;
    let height = 0;
    for (let node = this.root, from = 0, depth = 1; node !== 0;) {
      height = Math.max(height, depth);
      const parent = parentOf(nodes, node);
      const right = childOf(nodes, node, RIGHT);
      let to = from === parent ? childOf(nodes, node, LEFT) : 0;
      if (to === 0 && from !== right) to = right;
      depth += to === 0 ? -1 : 1;
      from = node;
      node = to === 0 ? parent : to;
    }
    return height;
  }
}

// Each function below that can change the root returns the new one, for the caller to keep.

/** The last node towards `side` in the subtree of `node`. */
export function outermost(nodes: Int32Array, node: number, side: Side): number {
  while (childOf(nodes, node, side) !== 0) node = childOf(nodes, node, side);
  return node;
}

/** Finds what `neighbourOf` should return from the tree links alone, for integrity checks. */
function findNeighbour(nodes: Int32Array, node: number, side: Side): number {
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
