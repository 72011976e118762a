import { childOf, LEFT, parentOf, sideOf } from "./nodes.js";
import { attachLeaf, detach, rotateUp, Tree } from "./tree.js";

/**
 * A splay tree. It rotates each accessed node to the root, in a way that roughly halves the
 * depth of the nodes on its path.
 */
export class Splay extends Tree {
  link(node: number): void {
    this.root = attachLeaf(this.nodes, this.root, node, 0);
    this.onLookup(node);
  }

  unlink(node: number): void {
    this.root = detach(this.nodes, this.root, node);
    this.onLookup(parentOf(this.nodes, node));
  }

  override onLookup(node: number): void {
    const { nodes } = this;
    for (let parent = parentOf(nodes, node); parent !== 0; parent = parentOf(nodes, node)) {
      if (parent !== this.root) {
        const isZigZig = sideOf(nodes, node) === sideOf(nodes, parent);
        this.root = rotateUp(nodes, this.root, isZigZig ? parent : node);
      }
      this.root = rotateUp(nodes, this.root, node);
    }
  }

  /**
   * Linking in ascending order leaves the tree as one long path to the left. This rotates every
   * other node of that path, repeatedly, until the tree is shallow. O(n).
   */
  override finishLoad(): void {
    const { nodes } = this;
    const twoBelow = (node: number): number => childOf(nodes, childOf(nodes, node, LEFT), LEFT);
    while (twoBelow(this.root) !== 0) {
      for (let node = childOf(nodes, this.root, LEFT); node !== 0; node = twoBelow(node)) {
        this.root = rotateUp(nodes, this.root, node);
      }
    }
  }

  /** Any shape is allowed. */
  isBalancedAt(): boolean {
    return true;
  }
}
