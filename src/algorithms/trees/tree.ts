import type { StateStream } from "../../base/state-stream.js";
import { neighbourOf, childOf, LEFT, findNeighbour, parentOf, RIGHT, sideOf } from "./nodes.js";

/**
 * The base of the balanced search trees. The caller keeps the nodes in a sorted list, and the tree
 * is built over that list, so neighbours are one step apart and the tree never compares keys. Each
 * subclass is one balancing scheme. Their shared code is functions in `nodes.ts`, because a method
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
