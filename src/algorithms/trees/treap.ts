import { HEAP_KEY_STRIDE, hasLowerKey } from "../heaps/heap-keys.js";
import { ABBREVIATED_MAX, abbreviate } from "../abbreviated-key.js";
import type { StateStream } from "../../base/state-stream.js";
import {
  neighbourOf,
  subtreeMinOf,
  childOf,
  depthOf,
  LEFT,
  parentOf,
  RIGHT,
  setSubtreeMin,
} from "./nodes.js";
import { attachLeaf, detach, type Side } from "./nodes.js";
import { RED, RedBlack } from "./red-black.js";

/**
 * A treap that no input turns into a chain. A textbook treap is shaped by its priorities, and so
 * degenerates when they rise with the keys. This one is shaped as a red-black tree, and answers for
 * priorities by keeping in each node the best-ranked node of its subtree.
 */
export class TreapTree extends RedBlack {
  /** The rough value of each rank. Being small, more of these stay in the cache. */
  private readonly roughs: Int32Array;

  constructor(
    nodes: Int32Array,
    private readonly heapKeys: Float64Array,
  ) {
    super(nodes);
    this.roughs = new Int32Array(heapKeys.length / HEAP_KEY_STRIDE);
    this.roughs[0] = ABBREVIATED_MAX;
  }

  /** The best-ranked node of all. */
  top(): number {
    return subtreeMinOf(this.nodes, this.root);
  }

  override isBalancedAt(node: number): boolean {
    if (this.roughs[node] !== abbreviate(this.heapKeys, 2 * node)) return false;
    return super.isBalancedAt(node) && subtreeMinOf(this.nodes, node) === this.findBest(node);
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    stream.array(this.roughs, stream.rows);
  }

  /** Mends the ancestors of `node` after its rank changed. */
  update(node: number): void {
    const { nodes } = this;
    this.roughs[node] = abbreviate(this.heapKeys, 2 * node);
    for (let at = node; at !== 0; at = parentOf(nodes, at)) {
      const best = subtreeMinOf(nodes, at);
      if (best === node) setSubtreeMin(nodes, at, this.findBest(at));
      else if (this.beats(node, best)) setSubtreeMin(nodes, at, node);
      else return;
    }
  }

  /** The best-ranked node from `first` to `last` in order, both included. */
  minBetween(first: number, last: number): number {
    // The deeper of the two climbs, until they meet at their lowest common ancestor.
    const { nodes } = this;
    let a = first;
    for (let b = last, lead = depthOf(nodes, a) - depthOf(nodes, b); a !== b;) {
      if (lead > 0) a = parentOf(nodes, a);
      else b = parentOf(nodes, b);
      lead += lead > 0 ? -1 : 1;
    }
    return this.bestOnFlank(last, a, LEFT, this.bestOnFlank(first, a, RIGHT, a));
  }

  /**
   * Writes the nodes whose rank value is at most `limit[0]` to `out`, in no useful order, from
   * `offset`. Returns the offset after the last. Subtrees with no such node are not entered.
   */
  collectUpTo(limit: Float64Array, out: Int32Array, offset: number): number {
    const { nodes, heapKeys, root } = this;
    if (root === 0) return offset;
    // `out` is also the queue of a breadth-first search, which what is kept never overtakes.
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
    this.roughs[node] = abbreviate(this.heapKeys, 2 * node);
    let at = node;
    do {
      setSubtreeMin(nodes, at, node);
      at = parentOf(nodes, at);
    } while (at !== 0 && this.beats(node, subtreeMinOf(nodes, at)));
    this.mendRed(node);
  }

  override unlink(node: number): void {
    const { nodes } = this;
    const hasHeir = childOf(nodes, node, LEFT) !== 0 && childOf(nodes, node, RIGHT) !== 0;
    this.root = detach(nodes, this.root, node);
    let at = parentOf(nodes, node);
    if (hasHeir) {
      // The heir has left the subtrees between its old place and its new one.
      const heir = neighbourOf(nodes, node, RIGHT);
      for (; at !== heir && subtreeMinOf(nodes, at) === heir; at = parentOf(nodes, at)) {
        setSubtreeMin(nodes, at, this.findBest(at));
      }
      setSubtreeMin(nodes, (at = heir), subtreeMinOf(nodes, node));
    }
    for (; subtreeMinOf(nodes, at) === node; at = parentOf(nodes, at)) {
      setSubtreeMin(nodes, at, this.findBest(at));
    }
    this.mendHole(node);
  }

  protected override rotateUp(node: number): void {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    super.rotateUp(node);
    setSubtreeMin(nodes, node, subtreeMinOf(nodes, parent));
    setSubtreeMin(nodes, parent, this.findBest(parent));
  }

  /** The better ranked of `a` and `b`. Only `b` may be none. */
  private better(a: number, b: number): number {
    const lead = (this.roughs[b] - this.roughs[a]) | 0;
    if (lead === 0) return hasLowerKey(this.heapKeys, b, a) ? b : a;
    // No branch, since none could be predicted. The treap benchmark guards this.
    return a ^ ((a ^ b) & (lead >> 31));
  }

  private beats(a: number, b: number): boolean {
    const { roughs } = this;
    return roughs[a] === roughs[b] ? hasLowerKey(this.heapKeys, a, b) : roughs[a] < roughs[b];
  }

  /** Works out the best under a node from the best under its children. */
  private findBest(node: number): number {
    const { nodes } = this;
    const best = this.better(node, subtreeMinOf(nodes, childOf(nodes, node, LEFT)));
    return this.better(best, subtreeMinOf(nodes, childOf(nodes, node, RIGHT)));
  }

  /** Improves on `best` with the nodes from `end` towards `inward` that come before `ancestor`. */
  private bestOnFlank(end: number, ancestor: number, inward: Side, best: number): number {
    const { nodes } = this;
    for (let from = -1, at = end; at !== ancestor; from = at, at = parentOf(nodes, at)) {
      const inner = childOf(nodes, at, inward);
      if (inner !== from) best = this.better(this.better(best, at), subtreeMinOf(nodes, inner));
    }
    return best;
  }
}
