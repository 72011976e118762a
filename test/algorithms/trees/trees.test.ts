import { deepStrictEqual, equal, ok } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { HEAP_KEY_STRIDE } from "../../../src/algorithms/heaps/heap-keys.js";
import { Avl } from "../../../src/algorithms/trees/avl.js";
import {
  childOf,
  LEFT,
  RIGHT,
  linkNeighbours,
  TREE_STRIDE,
} from "../../../src/algorithms/trees/nodes.js";
import { RedBlack } from "../../../src/algorithms/trees/red-black.js";
import { Scapegoat } from "../../../src/algorithms/trees/scapegoat.js";
import { Splay } from "../../../src/algorithms/trees/splay.js";
import { TreapTree } from "../../../src/algorithms/trees/treap.js";
import { ascending, sortedBy } from "../../support/collections.js";
import { die, forAll, PATIENT, upTo } from "../../support/property.js";

const NODES = 60;
const moves = upTo(
  200,
  fc.record({ node: fc.integer({ min: 1, max: NODES }), value: fc.nat(9), place: die }),
);

/** A tree, and an array that says what its order should be. */
function plant(create) {
  const nodes = new Int32Array((NODES + 1) * TREE_STRIDE);
  const tree = create(nodes);
  const order: number[] = [];
  const both = (node, visit) => [LEFT, RIGHT].map((side) => visit(childOf(nodes, node, side)));
  const inOrder = (node) => {
    if (node === 0) return [];
    const [left, right] = both(node, inOrder);
    return [...left, node, ...right];
  };
  const heightOf = (node) => (node === 0 ? 0 : 1 + Math.max(...both(node, heightOf)));

  function toggle(node: number, place: number) {
    if (order.includes(node)) {
      const index = order.indexOf(node);
      linkNeighbours(nodes, order[index - 1] ?? 0, order[index + 1] ?? 0);
      tree.unlink(node);
      order.splice(index, 1);
    } else {
      // Every other node goes last, which is what unbalances a tree most.
      const index = place % 2 === 0 ? order.length : place % (order.length + 1);
      linkNeighbours(nodes, order[index - 1] ?? 0, node);
      linkNeighbours(nodes, node, order[index] ?? 0);
      tree.link(node);
      order.splice(index, 0, node);
    }
    deepStrictEqual(inOrder(tree.root), order);
    ok(nodes.subarray(0, TREE_STRIDE).every((link) => link === 0));
    equal(tree.height(), heightOf(tree.root));
    ok(order.every((n) => tree.isLinkedAt(n) && tree.isBalancedAt(n)));
  }
  return { tree, order, toggle };
}

test.each([
  ["red-black", (nodes) => new RedBlack(nodes), (n) => 2 * Math.log2(n + 1)],
  ["AVL", (nodes) => new Avl(nodes), (n) => 1.45 * Math.log2(n + 2)],
  ["scapegoat", (nodes) => new Scapegoat(nodes, 0.6), (n) => 1.36 * Math.log2(n + 1) + 3],
  ["splay", (nodes) => new Splay(nodes), (n) => n],
])("a %s tree keeps the order that it is given, within its height", PATIENT, (_, create, limit) => {
  forAll(moves, 25, (script) => {
    const { tree, order, toggle } = plant(create);
    for (const { node, place } of script) {
      toggle(node, place);
      ok(tree.height() <= limit(order.length));
    }
  });
});

test("a treap keeps the order that it is given, and knows the best of any stretch", PATIENT, () => {
  forAll(moves, 30, (script) => {
    const heapKeys = new Float64Array((NODES + 1) * HEAP_KEY_STRIDE);
    const { tree, order, toggle } = plant((nodes) => new TreapTree(nodes, heapKeys));
    const valueOf = (node) => heapKeys[HEAP_KEY_STRIDE * node];
    const bestOf = (among) => sortedBy(ascending(among), valueOf)[0] ?? 0;

    for (const { node, value, place } of script) {
      const isMember = order.includes(node);
      if (!isMember || value % 2 === 0) heapKeys.set([value, node], HEAP_KEY_STRIDE * node);
      if (isMember && value % 2 === 0) tree.update(node);
      else toggle(node, place);
      equal(tree.top(), bestOf(order));

      const out = new Int32Array(NODES + 1);
      const end = tree.collectUpTo(Float64Array.of(value), out, 1);
      deepStrictEqual(
        ascending(out.subarray(1, end)),
        ascending(order.filter((n) => valueOf(n) <= value)),
      );

      if (order.length === 0) continue;
      const [from, to] = ascending([place % order.length, node % order.length]);
      equal(tree.minBetween(order[from], order[to]), bestOf(order.slice(from, to + 1)));
    }
  });
});
