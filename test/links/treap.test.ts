import { deepStrictEqual, equal } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { RANK_STRIDE } from "../../src/links/ranks.js";
import * as treap from "../../src/links/treap.js";
import { LEFT, neighbour, outermost, RIGHT, TREE_STRIDE } from "../../src/links/tree.js";
import { ascending, follow, sortedBy, without } from "../support/collections.js";
import { die, forAll, PATIENT, upTo } from "../support/property.js";

const NODES = 40;
const move = fc.record({
  node: fc.integer({ min: 1, max: NODES }),
  value: fc.nat(9),
  isLeaving: fc.boolean(),
  places: fc.tuple(die, die),
});

test("a treap keeps the order that it is given, and knows the best of any stretch", PATIENT, () => {
  forAll(upTo(120, move), 60, (moves) => {
    const nodes = new Int32Array((NODES + 1) * TREE_STRIDE);
    const ranks = new Float64Array((NODES + 1) * RANK_STRIDE);
    const valueOf = (node) => ranks[RANK_STRIDE * node];
    const bestOf = (among) => sortedBy(ascending(among), valueOf)[0] ?? 0;
    let [root, order] = [0, [] as number[]];

    for (const { node, value, isLeaving, places } of moves) {
      if (order.includes(node) && isLeaving) {
        root = treap.unlinkFromTreap(nodes, ranks, root, node);
        order = without(order, node);
      } else {
        ranks.set([value, node], RANK_STRIDE * node);
        if (order.includes(node)) treap.rerank(nodes, ranks, node);
        else {
          const index = places[0] % (order.length + 1);
          root = treap.linkInTreap(nodes, ranks, root, order[index] ?? 0, node);
          order.splice(index, 0, node);
        }
      }

      const towards = (side) =>
        follow(outermost(nodes, root, side ^ 1), (n) => neighbour(nodes, n, side));
      deepStrictEqual([towards(RIGHT), towards(LEFT).reverse()], [order, order]);
      equal(treap.bestUnder(nodes, root), bestOf(order));

      const out = new Int32Array(NODES + 1);
      const end = treap.collectUpTo(nodes, ranks, root, Float64Array.of(value), out, 1);
      deepStrictEqual(
        ascending(out.subarray(1, end)),
        ascending(order.filter((n) => valueOf(n) <= value)),
      );

      if (order.length === 0) continue;
      const [from, to] = ascending(places.map((place) => place % order.length));
      equal(
        treap.bestBetween(nodes, ranks, order[from], order[to]),
        bestOf(order.slice(from, to + 1)),
      );
    }
  });
});
