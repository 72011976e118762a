import { childOf, LEFT, markOf, parentOf, RIGHT, setMark, sideOf } from "./nodes.js";
import { Tree } from "./tree.js";

const BLACK = 0;
const RED = 1;

const isRed = (nodes: Int32Array, node: number): boolean => markOf(nodes, node) === RED;

/** No red node has a red child, and every path down passes equally many black nodes. */
export class RedBlack extends Tree {
  link(node: number): void {
    const { nodes } = this;
    this.attachLeaf(node, RED);
    for (let parent = parentOf(nodes, node); isRed(nodes, parent); parent = parentOf(nodes, node)) {
      const grandparent = parentOf(nodes, parent);
      const side = sideOf(nodes, parent);
      const uncle = childOf(nodes, grandparent, side ^ 1);
      setMark(nodes, grandparent, RED);
      if (isRed(nodes, uncle)) {
        setMark(nodes, parent, BLACK);
        setMark(nodes, uncle, BLACK);
        node = grandparent;
        continue;
      }
      // The middle one of the three becomes their black top.
      const middle = sideOf(nodes, node) === side ? parent : node;
      if (middle === node) this.rotateUp(node);
      this.rotateUp(middle);
      setMark(nodes, middle, BLACK);
      break;
    }
    setMark(nodes, this.root, BLACK);
  }

  unlink(node: number): void {
    if (this.cut(node) === RED) return;
    const { nodes } = this;
    let parent = this.holeParent;
    let side = this.holeSide;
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
      side = sideOf(nodes, short);
      parent = parentOf(nodes, short);
    }
    setMark(nodes, short, BLACK);
  }

  isBalancedAt(node: number): boolean {
    const { nodes } = this;
    if (isRed(nodes, node) && (node === this.root || isRed(nodes, parentOf(nodes, node))))
      return false;
    const left = this.blackHeight(childOf(nodes, node, LEFT));
    return left === this.blackHeight(childOf(nodes, node, RIGHT));
  }

  private blackHeight(node: number): number {
    const { nodes } = this;
    let height = 0;
    for (; node !== 0; node = childOf(nodes, node, LEFT)) if (!isRed(nodes, node)) height++;
    return height;
  }
}
