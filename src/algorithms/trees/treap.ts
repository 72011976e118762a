import type { StateStream } from "../../base/state-stream.js";
import { abbreviate, ABBREVIATED_MAX } from "../abbreviated-key.js";
import { hasLowerKey, HEAP_KEY_STRIDE } from "../heaps/heap-keys.js";
import { childOf, LEFT, neighbourOf, parentOf, RIGHT, type Side } from "./nodes.js";
import { RED, RedBlack } from "./red-black.js";
import { attachLeaf, depthOf, detach } from "./tree.js";

/** The node with the lowest heap key in the subtree of `node`. */
const subtreeMinOf = (nodes: Int32Array, node: number): number => nodes[(node << 3) | 7];

function setSubtreeMin(nodes: Int32Array, node: number, min: number): void {
  nodes[(node << 3) | 7] = min;
}

/**
 * A treap that stays balanced for any input. A textbook treap is shaped by its heap keys, and so
 * degenerates into a list when those increase with the search keys. This one is a red-black tree,
 * augmented so that each node records the node of its subtree that has the lowest heap key.
 */
export class TreapTree extends RedBlack {
  /** Each node's abbreviated heap key. More of these fit in the cache than of the full keys. */
  private readonly abbreviated: Int32Array;

  constructor(
    nodes: Int32Array,
    private readonly heapKeys: Float64Array,
  ) {
    super(nodes);
    this.abbreviated = new Int32Array(heapKeys.length / HEAP_KEY_STRIDE);
    this.abbreviated[0] = ABBREVIATED_MAX;
  }

  /** The node with the lowest heap key, or 0 if the tree is empty. */
  top(): number {
    return subtreeMinOf(this.nodes, this.root);
  }

  override isBalancedAt(node: number): boolean {
    if (this.abbreviated[node] !== abbreviate(this.heapKeys, 2 * node)) return false;
    return super.isBalancedAt(node) && subtreeMinOf(this.nodes, node) === this.findMin(node);
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    stream.array(this.abbreviated, stream.rows);
  }

  /** Updates the subtree minimums of `node` and its ancestors after its heap key has changed. */
  update(node: number): void {
    const { nodes } = this;
    this.abbreviated[node] = abbreviate(this.heapKeys, 2 * node);
    for (let at = node; at !== 0; at = parentOf(nodes, at)) {
      const min = subtreeMinOf(nodes, at);
      if (min === node) setSubtreeMin(nodes, at, this.findMin(at));
      else if (this.isLower(node, min)) setSubtreeMin(nodes, at, node);
      else return;
    }
  }

  /** The node with the lowest heap key from `first` to `last` in the list, both included. */
  minBetween(first: number, last: number): number {
    // The deeper of the two nodes climbs, until they meet at their lowest common ancestor.
    const { nodes } = this;
    let a = first;
    for (let b = last, difference = depthOf(nodes, a) - depthOf(nodes, b); a !== b;) {
      if (difference > 0) a = parentOf(nodes, a);
      else b = parentOf(nodes, b);
      difference += difference > 0 ? -1 : 1;
    }
    return this.minOnPath(last, a, LEFT, this.minOnPath(first, a, RIGHT, a));
  }

  /**
   * Writes the nodes whose heap key's value is at most `limit[0]` to `out`, unsorted, from
   * `offset`. Returns the offset after the last. Subtrees with no such node are not entered.
   */
  collectUpTo(limit: Float64Array, out: Int32Array, offset: number): number {
    const { nodes, heapKeys, root } = this;
    if (root === 0) return offset;
    // `out` is also the queue of a breadth-first search. The results are written over entries that
    // have already been read, since `kept` never passes `i`.
    let kept = offset;
    let end = offset;
    out[end++] = root;
    for (let i = offset; i < end; i++) {
      const node = out[i];
      if (heapKeys[2 * node] <= limit[0]) out[kept++] = node;
      for (let side = LEFT; side <= RIGHT; side++) {
        const child = childOf(nodes, node, side);
        if (child !== 0 && heapKeys[2 * subtreeMinOf(nodes, child)] <= limit[0]) out[end++] = child;
      }
    }
    return kept;
  }

  override link(node: number): void {
    const { nodes } = this;
    this.root = attachLeaf(nodes, this.root, node, RED);
    this.abbreviated[node] = abbreviate(this.heapKeys, 2 * node);
    let at = node;
    do {
      setSubtreeMin(nodes, at, node);
      at = parentOf(nodes, at);
    } while (at !== 0 && this.isLower(node, subtreeMinOf(nodes, at)));
    this.fixInsert(node);
  }

  override unlink(node: number): void {
    const { nodes } = this;
    const hasTwoChildren = childOf(nodes, node, LEFT) !== 0 && childOf(nodes, node, RIGHT) !== 0;
    this.root = detach(nodes, this.root, node);
    let at = parentOf(nodes, node);
    if (hasTwoChildren) {
      // The successor has left the subtrees between its old position and its new one.
      const successor = neighbourOf(nodes, node, RIGHT);
      for (; at !== successor && subtreeMinOf(nodes, at) === successor; at = parentOf(nodes, at)) {
        setSubtreeMin(nodes, at, this.findMin(at));
      }
      setSubtreeMin(nodes, (at = successor), subtreeMinOf(nodes, node));
    }
    for (; subtreeMinOf(nodes, at) === node; at = parentOf(nodes, at)) {
      setSubtreeMin(nodes, at, this.findMin(at));
    }
    this.fixRemove(node);
  }

  protected override rotateUp(node: number): void {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    super.rotateUp(node);
    setSubtreeMin(nodes, node, subtreeMinOf(nodes, parent));
    setSubtreeMin(nodes, parent, this.findMin(parent));
  }

  /** Whichever of `a` and `b` has the lower heap key. Only `b` may be none. */
  private minOf(a: number, b: number): number {
    const difference = (this.abbreviated[b] - this.abbreviated[a]) | 0;
    if (difference === 0) return hasLowerKey(this.heapKeys, b, a) ? b : a;
    // A branch here could not be predicted, so there is none. The treap benchmark guards this.
    return a ^ ((a ^ b) & (difference >> 31));
  }

  private isLower(a: number, b: number): boolean {
    const { abbreviated } = this;
    return abbreviated[a] === abbreviated[b]
      ? hasLowerKey(this.heapKeys, a, b)
      : abbreviated[a] < abbreviated[b];
  }

  /** Computes the subtree minimum of a node from those of its children. */
  private findMin(node: number): number {
    const { nodes } = this;
    const min = this.minOf(node, subtreeMinOf(nodes, childOf(nodes, node, LEFT)));
    return this.minOf(min, subtreeMinOf(nodes, childOf(nodes, node, RIGHT)));
  }

  /**
   * Returns the lowest, by heap key, of `min` and one half of a range: the nodes in the list from
   * `end` towards the side `inward`, up to `ancestor` (excluded).
   */
  private minOnPath(end: number, ancestor: number, inward: Side, min: number): number {
    const { nodes } = this;
    for (let from = -1, at = end; at !== ancestor; from = at, at = parentOf(nodes, at)) {
      const inner = childOf(nodes, at, inward);
      if (inner !== from) min = this.minOf(this.minOf(min, at), subtreeMinOf(nodes, inner));
    }
    return min;
  }
}
