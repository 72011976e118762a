import { childOf, LEFT, markOf, parentOf, RIGHT, setMark, sideOf, type Side } from "./nodes.js";
import { attachLeaf, detach, holeSideOf, rotateUp, Tree } from "./tree.js";

/** The mark of a node that is taller on `side`. */
const leanOf = (side: Side): number => 2 * side - 1;

/**
 * An AVL tree. A node's mark is its balance factor: the height of its right subtree minus that of
 * its left, which is -1, 0 or 1.
 */
export class Avl extends Tree {
  link(node: number): void {
    const { nodes } = this;
    this.root = attachLeaf(nodes, this.root, node, 0);
    // The subtree of `node` has grown taller.
    for (let parent = parentOf(nodes, node); parent !== 0; parent = parentOf(nodes, node)) {
      const side = sideOf(nodes, node);
      const mark = markOf(nodes, parent);
      if (mark === leanOf(side)) this.rebalance(parent, side);
      else setMark(nodes, parent, mark + leanOf(side));
      if (mark !== 0) return;
      node = parent;
    }
  }

  unlink(node: number): void {
    const { nodes } = this;
    this.root = detach(nodes, this.root, node);
    // The subtree on `side` of `parent` has grown shorter.
    for (let parent = parentOf(nodes, node), side = holeSideOf(nodes, node); parent !== 0;) {
      const mark = markOf(nodes, parent);
      let top = parent;
      if (mark === leanOf(side ^ 1)) top = this.rebalance(parent, side ^ 1);
      else setMark(nodes, parent, mark - leanOf(side));
      if (markOf(nodes, top) !== 0) return;
      side = sideOf(nodes, top);
      parent = parentOf(nodes, top);
    }
  }

  isBalancedAt(node: number): boolean {
    const { nodes } = this;
    const lean =
      this.heightOf(childOf(nodes, node, RIGHT)) - this.heightOf(childOf(nodes, node, LEFT));
    return lean === markOf(nodes, node) && Math.abs(lean) <= 1;
  }

  /** Rotates a node that is two levels taller on `side`, and returns the node that replaces it. */
  private rebalance(node: number, side: Side): number {
    const { nodes } = this;
    const lean = leanOf(side);
    const child = childOf(nodes, node, side);
    const childMark = markOf(nodes, child);
    if (childMark !== -lean) {
      this.root = rotateUp(nodes, this.root, child);
      setMark(nodes, node, lean - childMark);
      setMark(nodes, child, childMark - lean);
      return child;
    }
    const inner = childOf(nodes, child, side ^ 1);
    const innerMark = markOf(nodes, inner);
    this.root = rotateUp(nodes, this.root, inner);
    this.root = rotateUp(nodes, this.root, inner);
    setMark(nodes, node, innerMark === lean ? -lean : 0);
    setMark(nodes, child, innerMark === -lean ? lean : 0);
    setMark(nodes, inner, 0);
    return inner;
  }

  private heightOf(node: number): number {
    const { nodes } = this;
    let height = 0;
    for (; node !== 0; height++)
      node = childOf(nodes, node, markOf(nodes, node) > 0 ? RIGHT : LEFT);
    return height;
  }
}
