import { childOf, LEFT, markOf, parentOf, RIGHT, setMark, sideUnder } from "./nodes.js";
import { attachLeaf, detach, holeSideOf, rotateUp, Tree } from "./tree.js";

const BLACK = 0;
export const RED = 1;

const isRed = (nodes: Int32Array, node: number): boolean => markOf(nodes, node) === RED;

/**
 * A red-black tree. A node's mark is its colour. No red node has a red child, and every path down
 * from a node passes equally many black nodes.
 */
export class RedBlack extends Tree {
  link(node: number): void {
    this.root = attachLeaf(this.nodes, this.root, node, RED);
    this.fixInsert(node);
  }

  unlink(node: number): void {
    this.root = detach(this.nodes, this.root, node);
    this.fixRemove(node);
  }

  isBalancedAt(node: number): boolean {
    const { nodes } = this;
    if (isRed(nodes, node) && (node === this.root || isRed(nodes, parentOf(nodes, node))))
      return false;
    const left = this.blackHeight(childOf(nodes, node, LEFT));
    return left === this.blackHeight(childOf(nodes, node, RIGHT));
  }

  /** Restores the invariant above a new red leaf. */
  protected fixInsert(node: number): void {
    const { nodes } = this;
    for (let parent = parentOf(nodes, node); isRed(nodes, parent); parent = parentOf(nodes, node)) {
      const grandparent = parentOf(nodes, parent);
      const side = sideUnder(nodes, grandparent, parent);
      const uncle = childOf(nodes, grandparent, side ^ 1);
      setMark(nodes, grandparent, RED);
      if (isRed(nodes, uncle)) {
        setMark(nodes, parent, BLACK);
        setMark(nodes, uncle, BLACK);
        node = grandparent;
        continue;
      }
      // Of the node, its parent and its grandparent, the middle one in key order is rotated to the
      // top and made black.
      const middle = sideUnder(nodes, parent, node) === side ? parent : node;
      if (middle === node) this.rotateUp(node);
      this.rotateUp(middle);
      setMark(nodes, middle, BLACK);
      break;
    }
    setMark(nodes, this.root, BLACK);
  }

  /** Restores the invariant after `node` was detached. */
  protected fixRemove(node: number): void {
    const { nodes } = this;
    if (!isRed(nodes, node)) this.fixBlack(parentOf(nodes, node), holeSideOf(nodes, node));
  }

  protected rotateUp(node: number): void {
    this.root = rotateUp(this.nodes, this.root, node);
  }

  /** Restores the invariant after the subtree on `side` of `parent` has lost a black node. */
  private fixBlack(parent: number, side: number): void {
    const { nodes } = this;
    // The paths through `short` lack one black node.
    let short = parent === 0 ? this.root : childOf(nodes, parent, side);
    while (parent !== 0 && !isRed(nodes, short)) {
      let sibling = childOf(nodes, parent, side ^ 1);
      if (isRed(nodes, sibling)) {
        setMark(nodes, sibling, BLACK);
        setMark(nodes, parent, RED);
        this.rotateUp(sibling);
        sibling = childOf(nodes, parent, side ^ 1);
      }
      const near = childOf(nodes, sibling, side);
      const far = childOf(nodes, sibling, side ^ 1);
      if (isRed(nodes, far) || isRed(nodes, near)) {
        // The sibling has a red child, so rotating and recolouring supplies the missing black node.
        const top = isRed(nodes, far) ? sibling : near;
        if (top === near) this.rotateUp(near);
        else setMark(nodes, far, BLACK);
        this.rotateUp(top);
        setMark(nodes, top, markOf(nodes, parent));
        setMark(nodes, parent, BLACK);
        return;
      }
      setMark(nodes, sibling, RED);
      short = parent;
      parent = parentOf(nodes, short);
      side = sideUnder(nodes, parent, short);
    }
    setMark(nodes, short, BLACK);
  }

  private blackHeight(node: number): number {
    const { nodes } = this;
    let height = 0;
    for (; node !== 0; node = childOf(nodes, node, LEFT)) if (!isRed(nodes, node)) height++;
    return height;
  }
}
