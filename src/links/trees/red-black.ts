import { childOf, LEFT, markOf, parentOf, RIGHT, setMark, sideOf } from "./nodes.js";
import { Tree } from "./tree.js";

const BLACK = 0;
const RED = 1;

/** No red node has a red child, and every path down passes equally many black nodes. */
export class RedBlack extends Tree {
  link(node: number): void {
    const { nodes } = this;
    this.attachLeaf(node, RED);
    for (let parent = parentOf(nodes, node); this.isRed(parent); parent = parentOf(nodes, node)) {
      const grandparent = parentOf(nodes, parent);
      const side = sideOf(nodes, parent);
      const uncle = childOf(nodes, grandparent, side ^ 1);
      setMark(nodes, grandparent, RED);
      if (this.isRed(uncle)) {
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
    while (parent !== 0 && !this.isRed(short)) {
      let sibling = childOf(nodes, parent, side ^ 1);
      if (this.isRed(sibling)) {
        setMark(nodes, sibling, BLACK);
        setMark(nodes, parent, RED);
        this.rotateUp(sibling);
        sibling = childOf(nodes, parent, side ^ 1);
      }
      const near = childOf(nodes, sibling, side);
      const far = childOf(nodes, sibling, side ^ 1);
      if (this.isRed(far) || this.isRed(near)) {
        // A red nephew pays for the missing black.
        const top = this.isRed(far) ? sibling : near;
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
    if (this.isRed(node) && (node === this.root || this.isRed(parentOf(nodes, node)))) return false;
    const left = this.blackHeight(childOf(nodes, node, LEFT));
    return left === this.blackHeight(childOf(nodes, node, RIGHT));
  }

  private isRed(node: number): boolean {
    return markOf(this.nodes, node) === RED;
  }

  private blackHeight(node: number): number {
    let height = 0;
    for (; node !== 0; node = childOf(this.nodes, node, LEFT)) if (!this.isRed(node)) height++;
    return height;
  }
}
