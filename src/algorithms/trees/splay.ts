import { childOf, LEFT, parentOf, sideOf } from "./nodes.js";
import { attachLeaf, detach, rotateUp } from "./nodes.js";
import { Tree } from "./tree.js";

/** Lifts each node that is used to the root, in a way that halves the depth of its path. */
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
        this.root = rotateUp(
          nodes,
          this.root,
          sideOf(nodes, node) === sideOf(nodes, parent) ? parent : node,
        );
      }
      this.root = rotateUp(nodes, this.root, node);
    }
  }

  /** Linking in order leaves one long path to the left. This halves it until it is gone. O(n). */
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
