import type { StateStream } from "../../base/state-stream.js";
import { childOf, LEFT, neighbourOf, parentOf, RIGHT, setChild, sideOf } from "./nodes.js";
import { attachLeaf, depthOf, detach, outermost, Tree } from "./tree.js";

/**
 * Galperin and Rivest's scapegoat tree, which needs no marks. When a new node lies too deep, some
 * ancestor has more than the fraction `balance` of its nodes on one side, and that ancestor's
 * subtree is rebuilt.
 */
export class Scapegoat extends Tree {
  private size = 0;
  /** The greatest size since the whole tree was last rebuilt. */
  private peak = 0;
  /** The next node that `build` takes. */
  private cursor = 0;
  /** The depth limit is this factor times the natural logarithm of the size. */
  private readonly depthPerLog: number;

  constructor(
    nodes: Int32Array,
    private readonly balance: number,
  ) {
    super(nodes);
    this.depthPerLog = -1 / Math.log(balance);
  }

  link(node: number): void {
    const { nodes } = this;
    this.root = attachLeaf(nodes, this.root, node, 0);
    this.peak = Math.max(this.peak, ++this.size);
    if (depthOf(nodes, node) <= this.depthPerLog * Math.log(this.size)) return;
    for (let size = 1; node !== this.root; node = parentOf(nodes, node)) {
      const parent = parentOf(nodes, node);
      const total = size + 1 + this.sizeOf(childOf(nodes, parent, sideOf(nodes, node) ^ 1));
      if (size > this.balance * total) return this.rebuild(parent, total);
      size = total;
    }
  }

  unlink(node: number): void {
    this.root = detach(this.nodes, this.root, node);
    if (--this.size < this.balance * this.peak) this.rebalance();
  }

  isBalancedAt(node: number): boolean {
    return depthOf(this.nodes, node) <= this.depthPerLog * Math.log(this.peak) + 1;
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    this.size = stream.integer(this.size);
    this.peak = stream.integer(this.peak);
  }

  /** Makes the whole tree as shallow as it can be. O(n). */
  rebalance(): void {
    this.peak = this.size;
    this.rebuild(this.root, this.size);
  }

  private sizeOf(node: number): number {
    if (node === 0) return 0;
    const { nodes } = this;
    const last = outermost(nodes, node, RIGHT);
    let size = 1;
    for (let at = outermost(nodes, node, LEFT); at !== last; size++) {
      at = neighbourOf(nodes, at, RIGHT);
    }
    return size;
  }

  /** Rebuilds the `size` nodes under `top`. */
  private rebuild(top: number, size: number): void {
    const { nodes } = this;
    const parent = parentOf(nodes, top);
    const side = sideOf(nodes, top);
    this.cursor = outermost(this.nodes, top, LEFT);
    const built = this.build(size);
    setChild(nodes, parent, side, built);
    if (parent === 0) this.root = built;
  }

  /**
   * Builds a perfectly balanced subtree from the next `size` nodes of the list, and returns its
   * root. Each call halves `size`, so it recurses at most 24 deep.
   */
  private build(size: number): number {
    if (size === 0) return 0;
    const left = this.build(size >> 1);
    const node = this.cursor;
    this.cursor = neighbourOf(this.nodes, node, RIGHT);
    setChild(this.nodes, node, LEFT, left);
    setChild(this.nodes, node, RIGHT, this.build((size - 1) >> 1));
    return node;
  }
}
