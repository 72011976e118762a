import { RANK_STRIDE, ranksBefore } from "../heaps/heap-keys.js";
import { ABOVE_ALL, roughen } from "../abbreviated-key.js";
import type { StateStream } from "../../base/state-stream.js";
import { besideOf, bestUnder, childOf, depthOf, LEFT, parentOf, RIGHT, setBest } from "./nodes.js";
import { attachLeaf, cut, type Side } from "./nodes.js";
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
    private readonly ranks: Float64Array,
  ) {
    super(nodes);
    this.roughs = new Int32Array(ranks.length / RANK_STRIDE);
    this.roughs[0] = ABOVE_ALL;
  }

  /** The best-ranked node of all. */
  top(): number {
    return bestUnder(this.nodes, this.root);
  }

  override isBalancedAt(node: number): boolean {
    if (this.roughs[node] !== roughen(this.ranks, 2 * node)) return false;
    return super.isBalancedAt(node) && bestUnder(this.nodes, node) === this.findBest(node);
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    stream.array(this.roughs, stream.rows);
  }

  /** Mends the ancestors of `node` after its rank changed. */
  rerank(node: number): void {
    const { nodes } = this;
    this.roughs[node] = roughen(this.ranks, 2 * node);
    for (let at = node; at !== 0; at = parentOf(nodes, at)) {
      const best = bestUnder(nodes, at);
      if (best === node) setBest(nodes, at, this.findBest(at));
      else if (this.beats(node, best)) setBest(nodes, at, node);
      else return;
    }
  }

  /** The best-ranked node from `first` to `last` in order, both included. */
  bestBetween(first: number, last: number): number {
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
    const { nodes, ranks, root } = this;
    if (root === 0) return offset;
    // `out` is also the queue of a breadth-first search, which what is kept never overtakes.
    let kept = offset;
    let end = offset;
    out[end++] = root;
    for (let i = offset; i < end; i++) {
      const node = out[i];
      if (ranks[2 * node] <= limit[0]) out[kept++] = node;
      for (let side = LEFT; side <= RIGHT; side++) {
        const child = childOf(nodes, node, side);
        if (child !== 0 && ranks[2 * bestUnder(nodes, child)] <= limit[0]) out[end++] = child;
      }
    }
    return kept;
  }

  override link(node: number): void {
    const { nodes } = this;
    this.root = attachLeaf(nodes, this.root, node, RED);
    this.roughs[node] = roughen(this.ranks, 2 * node);
    let at = node;
    do {
      setBest(nodes, at, node);
      at = parentOf(nodes, at);
    } while (at !== 0 && this.beats(node, bestUnder(nodes, at)));
    this.mendRed(node);
  }

  override unlink(node: number): void {
    const { nodes } = this;
    const hasHeir = childOf(nodes, node, LEFT) !== 0 && childOf(nodes, node, RIGHT) !== 0;
    this.root = cut(nodes, this.root, node);
    let at = parentOf(nodes, node);
    if (hasHeir) {
      // The heir has left the subtrees between its old place and its new one.
      const heir = besideOf(nodes, node, RIGHT);
      for (; at !== heir && bestUnder(nodes, at) === heir; at = parentOf(nodes, at)) {
        setBest(nodes, at, this.findBest(at));
      }
      setBest(nodes, (at = heir), bestUnder(nodes, node));
    }
    for (; bestUnder(nodes, at) === node; at = parentOf(nodes, at)) {
      setBest(nodes, at, this.findBest(at));
    }
    this.mendHole(node);
  }

  protected override rotateUp(node: number): void {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    super.rotateUp(node);
    setBest(nodes, node, bestUnder(nodes, parent));
    setBest(nodes, parent, this.findBest(parent));
  }

  /** The better ranked of `a` and `b`. Only `b` may be none. */
  private better(a: number, b: number): number {
    const lead = (this.roughs[b] - this.roughs[a]) | 0;
    if (lead === 0) return ranksBefore(this.ranks, b, a) ? b : a;
    // No branch, since none could be predicted. The treap benchmark guards this.
    return a ^ ((a ^ b) & (lead >> 31));
  }

  private beats(a: number, b: number): boolean {
    const { roughs } = this;
    return roughs[a] === roughs[b] ? ranksBefore(this.ranks, a, b) : roughs[a] < roughs[b];
  }

  /** Works out the best under a node from the best under its children. */
  private findBest(node: number): number {
    const { nodes } = this;
    const best = this.better(node, bestUnder(nodes, childOf(nodes, node, LEFT)));
    return this.better(best, bestUnder(nodes, childOf(nodes, node, RIGHT)));
  }

  /** Improves on `best` with the nodes from `end` towards `inward` that come before `ancestor`. */
  private bestOnFlank(end: number, ancestor: number, inward: Side, best: number): number {
    const { nodes } = this;
    for (let from = -1, at = end; at !== ancestor; from = at, at = parentOf(nodes, at)) {
      const inner = childOf(nodes, at, inward);
      if (inner !== from) best = this.better(this.better(best, at), bestUnder(nodes, inner));
    }
    return best;
  }
}
