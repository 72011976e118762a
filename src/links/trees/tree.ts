import type { Tape } from "../tape.js";
import { besideOf, childOf, LEFT, markOf, neighbour, parentOf, RIGHT } from "./nodes.js";
import { makeLeaf, rotateUp, setChild, setMark, sideOf, transplant, type Side } from "./nodes.js";

/**
 * A search tree over nodes that are linked in order already, as a list. So neighbours are one step
 * apart, and the tree never compares keys. Each subclass is one way to keep it shallow.
 */
export abstract class Tree {
  root = 0;
  /** Where the latest `cut` took a node from. */
  protected holeParent = 0;
  protected holeSide: Side = LEFT;

  constructor(readonly nodes: Int32Array) {}

  /** Links a node that has just joined the list. */
  abstract link(node: number): void;

  /** Unlinks a node that has just left the list, and still names its neighbours there. */
  abstract unlink(node: number): void;

  /** Whether the scheme's invariant holds at a node, given that it holds below. */
  abstract isBalancedAt(node: number): boolean;

  /** Hears that a look-up ended at a node. */
  touch?(node: number): void;

  /** Hears that many nodes have just been linked in order. */
  settle?(): void;

  /** Names its state, but for the nodes. */
  carry(tape: Tape): void {
    this.root = tape.integer(this.root);
  }

  /** Whether a node hangs where its parent, its children and the list all say that it does. */
  isHung(node: number): boolean {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    const above = parent === 0 ? this.root : childOf(nodes, parent, sideOf(nodes, node));
    for (let side = LEFT; side <= RIGHT; side++) {
      const child = childOf(nodes, node, side);
      if (child !== 0 && parentOf(nodes, child) !== node) return false;
    }
    return above === node && neighbour(nodes, node, RIGHT) === besideOf(nodes, node, RIGHT);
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

  /** Hangs a node between its neighbours in the list, one of which always has room. */
  protected attachLeaf(node: number, mark: number): void {
    const { nodes } = this;
    const next = besideOf(nodes, node, RIGHT);
    makeLeaf(nodes, node, mark);
    // A left child of the next node or a right child of the previous, chosen without a branch.
    const side = +(next === 0) | +(childOf(nodes, next, LEFT) !== 0);
    setChild(nodes, besideOf(nodes, node, side ^ 1), side, node);
    if (this.root === 0) this.root = node;
  }

  /**
   * Takes a node out, and returns the mark that the tree has lost. If the node has two children,
   * its successor takes its place and its mark, and the hole is where that one was.
   */
  protected cut(node: number): number {
    const { nodes } = this;
    const left = childOf(nodes, node, LEFT);
    const right = childOf(nodes, node, RIGHT);
    const heir = left === 0 || right === 0 ? node : besideOf(nodes, node, RIGHT);
    const mark = markOf(nodes, heir);
    const parent = parentOf(nodes, heir);
    const child = childOf(nodes, heir, LEFT) | childOf(nodes, heir, RIGHT);
    this.holeSide = sideOf(nodes, heir);
    this.holeParent = parent === node ? heir : parent;
    this.root = transplant(nodes, this.root, heir, child);
    if (heir !== node) {
      setChild(nodes, heir, LEFT, left);
      setChild(nodes, heir, RIGHT, childOf(nodes, node, RIGHT));
      setMark(nodes, heir, markOf(nodes, node));
      this.root = transplant(nodes, this.root, node, heir);
    }
    return mark;
  }

  protected rotateUp(node: number): void {
    this.root = rotateUp(this.nodes, this.root, node);
  }
}
