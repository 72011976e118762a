import { attachLeaf, childOf, detach, holeSideOf, LEFT, markOf, parentOf } from "./nodes.js";
import { RIGHT, rotateUp, setMark, sideUnder } from "./nodes.js";
import { Tree } from "./tree.js";

const BLACK = 0;
export const RED = 1;

const isRed = (nodes: Int32Array, node: number): boolean => markOf(nodes, node) === RED;

/** No red node has a red child, and every path down passes equally many black nodes. */
export class RedBlack extends Tree {
  link(node: number): void {
    this.root = attachLeaf(this.nodes, this.root, node, RED);
    this.mendRed(node);
  }

  unlink(node: number): void {
    this.root = detach(this.nodes, this.root, node);
    this.mendHole(node);
  }

  isBalancedAt(node: number): boolean {
    const { nodes } = this;
    if (isRed(nodes, node) && (node === this.root || isRed(nodes, parentOf(nodes, node))))
      return false;
    const left = this.blackHeight(childOf(nodes, node, LEFT));
    return left === this.blackHeight(childOf(nodes, node, RIGHT));
  }

  /** Restores the invariant above a new red leaf. */
  protected mendRed(node: number): void {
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
      // The middle one of the three becomes their black top.
      const middle = sideUnder(nodes, parent, node) === side ? parent : node;
      if (middle === node) this.rotateUp(node);
      this.rotateUp(middle);
      setMark(nodes, middle, BLACK);
      break;
    }
    setMark(nodes, this.root, BLACK);
  }

  /** Restores the invariant after `node` was cut out. */
  protected mendHole(node: number): void {
    const { nodes } = this;
    if (!isRed(nodes, node)) this.mendBlack(parentOf(nodes, node), holeSideOf(nodes, node));
  }

  protected rotateUp(node: number): void {
    this.root = rotateUp(this.nodes, this.root, node);
  }

  private mendBlack(parent: number, side: number): void {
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
        // A red nephew pays for the missing black.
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
