/**
 * A treap that no input turns into a chain. A textbook treap is shaped by its priorities, and so
 * degenerates when they rise with the keys. This one is shaped by a hash of each node's number, and
 * answers for priorities by keeping in each node the best-ranked node of its subtree.
 */
import { scramble } from "./hash.js";
import { ranksBefore } from "./ranks.js";
import { attachLeaf, childOf, LEFT, parentOf, RIGHT, rotateUp, transplant } from "./tree.js";
import type { Side } from "./tree.js";

/** A parent is heavier than its children. The salt sets this apart from a hash used as a key. */
export const weightOf = (node: number): number => scramble(node ^ 0x1d872b41);

/** The best-ranked node in the subtree of `node`. */
export const bestUnder = (nodes: Int32Array, node: number): number => nodes[4 * node + 3];

function setBest(nodes: Int32Array, node: number, best: number): void {
  nodes[4 * node + 3] = best;
}

/** The better ranked of `a` and `b`. Only `b` may be none. */
const better = (ranks: Float64Array, a: number, b: number): number =>
  b !== 0 && ranksBefore(ranks, b, a) ? b : a;

/** Works out `bestUnder(node)` from the node's children. */
export function findBest(nodes: Int32Array, ranks: Float64Array, node: number): number {
  const best = better(ranks, node, bestUnder(nodes, childOf(nodes, node, LEFT)));
  return better(ranks, best, bestUnder(nodes, childOf(nodes, node, RIGHT)));
}

/** Mends the ancestors of `node` after its rank changed, or after it joined them. */
export function rerank(nodes: Int32Array, ranks: Float64Array, node: number): void {
  for (let at = node; at !== 0; at = parentOf(nodes, at)) {
    const best = bestUnder(nodes, at);
    if (best === node) setBest(nodes, at, findBest(nodes, ranks, at));
    else if (ranksBefore(ranks, node, best)) setBest(nodes, at, node);
    else return;
  }
}

function lift(nodes: Int32Array, ranks: Float64Array, root: number, node: number): number {
  const parent = parentOf(nodes, node);
  root = rotateUp(nodes, root, node);
  setBest(nodes, node, bestUnder(nodes, parent));
  setBest(nodes, parent, findBest(nodes, ranks, parent));
  return root;
}

/** Links `node` just before `at` in order, or last if `at` is none. */
export function linkInTreap(
  nodes: Int32Array,
  ranks: Float64Array,
  root: number,
  at: number,
  node: number,
): number {
  root = attachLeaf(nodes, root, at, node);
  setBest(nodes, node, node);
  rerank(nodes, ranks, node);
  const weight = weightOf(node);
  while (node !== root && weightOf(parentOf(nodes, node)) < weight) {
    root = lift(nodes, ranks, root, node);
  }
  return root;
}

export function unlinkFromTreap(
  nodes: Int32Array,
  ranks: Float64Array,
  root: number,
  node: number,
): number {
  // Sink the node until it has at most one child to take its place.
  let left = childOf(nodes, node, LEFT);
  let right = childOf(nodes, node, RIGHT);
  while (left !== 0 && right !== 0) {
    root = lift(nodes, ranks, root, weightOf(left) > weightOf(right) ? left : right);
    left = childOf(nodes, node, LEFT);
    right = childOf(nodes, node, RIGHT);
  }
  root = transplant(nodes, root, node, left | right);
  for (let at = parentOf(nodes, node); bestUnder(nodes, at) === node; at = parentOf(nodes, at)) {
    setBest(nodes, at, findBest(nodes, ranks, at));
  }
  return root;
}

/** The best-ranked node from `first` to `last` in order, both included. */
export function bestBetween(
  nodes: Int32Array,
  ranks: Float64Array,
  first: number,
  last: number,
): number {
  // Their lowest common ancestor is the heaviest node between them, so the lighter one climbs.
  let a = first;
  let b = last;
  while (a !== b) {
    if (weightOf(a) < weightOf(b)) a = parentOf(nodes, a);
    else b = parentOf(nodes, b);
  }
  return bestOnFlank(nodes, ranks, last, a, LEFT, bestOnFlank(nodes, ranks, first, a, RIGHT, a));
}

/** Improves on `best` with the nodes from `end` towards `inward` that come before `ancestor`. */
function bestOnFlank(
  nodes: Int32Array,
  ranks: Float64Array,
  end: number,
  ancestor: number,
  inward: Side,
  best: number,
): number {
  for (let from = -1, at = end; at !== ancestor; from = at, at = parentOf(nodes, at)) {
    const inner = childOf(nodes, at, inward);
    if (inner !== from) best = better(ranks, better(ranks, best, at), bestUnder(nodes, inner));
  }
  return best;
}

/**
 * Writes the nodes whose rank value is at most `limit[0]` to `out`, in no useful order, from
 * `offset`. Returns the offset after the last. Subtrees with no such node are not entered.
 */
export function collectUpTo(
  nodes: Int32Array,
  ranks: Float64Array,
  root: number,
  limit: Float64Array,
  out: Int32Array,
  offset: number,
): number {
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
