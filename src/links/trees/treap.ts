/**
 * A treap that no input turns into a chain. A textbook treap is shaped by its priorities, and so
 * degenerates when they rise with the keys. This one is shaped by a hash of each node's number, and
 * answers for priorities by keeping in each node the best-ranked node of its subtree.
 */
import { scramble } from "../hash.js";
import { ranksBefore } from "../ranks.js";
import { childOf, LEFT, markOf, parentOf, RIGHT, setMark, type Side } from "./nodes.js";
import { Tree } from "./tree.js";

/** A parent is heavier than its children. The salt sets this apart from a hash used as a key. */
const weightOf = (node: number): number => scramble(node ^ 0x1d872b41);

/** A node's mark is the best-ranked node in its subtree. */
export class TreapTree extends Tree {
  constructor(
    nodes: Int32Array,
    list: Int32Array,
    private readonly ranks: Float64Array,
  ) {
    super(nodes, list);
  }

  /** The best-ranked node of all. */
  top(): number {
    return markOf(this.nodes, this.root);
  }

  link(node: number): void {
    const { nodes } = this;
    this.attachLeaf(node, node);
    this.rerank(node);
    const weight = weightOf(node);
    while (node !== this.root && weightOf(parentOf(nodes, node)) < weight) this.lift(node);
  }

  unlink(node: number): void {
    const { nodes } = this;
    // Sink the node until it has at most one child to take its place.
    for (;;) {
      const left = childOf(nodes, node, LEFT);
      const right = childOf(nodes, node, RIGHT);
      if (left === 0 || right === 0) break;
      this.lift(weightOf(left) > weightOf(right) ? left : right);
    }
    this.cut(node);
    for (let at = this.holeParent; markOf(nodes, at) === node; at = parentOf(nodes, at)) {
      setMark(nodes, at, this.findBest(at));
    }
  }

  isBalancedAt(node: number): boolean {
    const isLighter = node === this.root || weightOf(node) < weightOf(parentOf(this.nodes, node));
    return isLighter && markOf(this.nodes, node) === this.findBest(node);
  }

  /** Mends the ancestors of `node` after its rank changed, or after it joined them. */
  rerank(node: number): void {
    const { nodes, ranks } = this;
    for (let at = node; at !== 0; at = parentOf(nodes, at)) {
      const best = markOf(nodes, at);
      if (best === node) setMark(nodes, at, this.findBest(at));
      else if (ranksBefore(ranks, node, best)) setMark(nodes, at, node);
      else return;
    }
  }

  /** The best-ranked node from `first` to `last` in order, both included. */
  bestBetween(first: number, last: number): number {
    // Their lowest common ancestor is the heaviest node between them, so the lighter one climbs.
    let a = first;
    let b = last;
    while (a !== b) {
      if (weightOf(a) < weightOf(b)) a = parentOf(this.nodes, a);
      else b = parentOf(this.nodes, b);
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
        if (child !== 0 && ranks[2 * markOf(nodes, child)] <= limit[0]) out[end++] = child;
      }
    }
    return kept;
  }

  private lift(node: number): void {
    const { nodes } = this;
    const parent = parentOf(nodes, node);
    this.rotateUp(node);
    setMark(nodes, node, markOf(nodes, parent));
    setMark(nodes, parent, this.findBest(parent));
  }

  /** The better ranked of `a` and `b`. Only `b` may be none. */
  private better(a: number, b: number): number {
    return b !== 0 && ranksBefore(this.ranks, b, a) ? b : a;
  }

  /** Works out the mark of a node from those of its children. */
  private findBest(node: number): number {
    const { nodes } = this;
    const best = this.better(node, markOf(nodes, childOf(nodes, node, LEFT)));
    return this.better(best, markOf(nodes, childOf(nodes, node, RIGHT)));
  }

  /** Improves on `best` with the nodes from `end` towards `inward` that come before `ancestor`. */
  private bestOnFlank(end: number, ancestor: number, inward: Side, best: number): number {
    const { nodes } = this;
    for (let from = -1, at = end; at !== ancestor; from = at, at = parentOf(nodes, at)) {
      const inner = childOf(nodes, at, inward);
      if (inner !== from) best = this.better(this.better(best, at), markOf(nodes, inner));
    }
    return best;
  }
}
