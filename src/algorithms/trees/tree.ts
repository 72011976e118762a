import type { StateStream } from "../../base/state-stream.js";
import { neighbourOf, childOf, LEFT, findNeighbour, parentOf, RIGHT, sideOf } from "./nodes.js";

/**
 * A search tree over nodes that are linked in order already, as a list. So neighbours are one step
 * apart, and the tree never compares keys. Each subclass is one way to keep it shallow. What they
 * share is functions in `nodes.ts`: a method here would meet five classes, which V8 finds slow.
 */
export abstract class Tree {
  root = 0;

  constructor(readonly nodes: Int32Array) {}

  /** Links a node that has just joined the list. */
  abstract link(node: number): void;

  /** Unlinks a node that has just left the list, and still names its neighbours there. */
  abstract unlink(node: number): void;

  /** Whether the scheme's invariant holds at a node, given that it holds below. */
  abstract isBalancedAt(node: number): boolean;

  /** Hears that a look-up ended at a node. */
  onLookup?(node: number): void;

  /** Hears that many nodes have just been linked in order. */
  finishLoad?(): void;

  /** Names its state, but for the nodes. */
  transferState(stream: StateStream): void {
    this.root = stream.integer(this.root);
  }

  /** Whether a node hangs where its parent, its children and the list all say that it does. */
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
