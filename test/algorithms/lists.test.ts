import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import * as chain from "../../src/algorithms/chain.js";
import * as linkedList from "../../src/algorithms/list.js";
import { OwnedLists } from "../../src/algorithms/owned-lists.js";
import { follow } from "../support/collections.js";
import { forAll, PATIENT, upTo } from "../support/property.js";

const [NODES, LISTS] = [8, 3];

/** One way of keeping several lists over the same nodes. `link` returns where the node went. */
const FAMILIES = {
  "doubly linked lists"() {
    const links = new Int32Array((NODES + 1) * linkedList.STRIDE);
    const ends = new Int32Array(LISTS * linkedList.STRIDE);
    return {
      link: (id, node, nodes, index) => (
        linkedList.link(links, ends, id, nodes[index] ?? 0, node),
        index
      ),
      unlink: (id, node) => linkedList.unlink(links, ends, id, node),
      verify(id, nodes) {
        deepStrictEqual(
          follow(linkedList.first(ends, id), (n) => linkedList.next(links, n)),
          nodes,
        );
        deepStrictEqual(
          follow(linkedList.last(ends, id), (n) => linkedList.prev(links, n)).reverse(),
          nodes,
        );
      },
    };
  },
  "owned lists"() {
    const lists = new OwnedLists(NODES + 1);
    return {
      link: (id, node) => lists.append(id + 1, node) - 1,
      unlink: (_, node) => lists.unlink(node),
      verify(id, nodes) {
        const owner = id + 1;
        deepStrictEqual(
          follow(lists.first(owner), (n) => lists.next(n)),
          nodes,
        );
        deepStrictEqual([lists.counts[owner], lists.isSound(owner)], [nodes.length, true]);
      },
    };
  },
  "hash chains"() {
    const stride = 3;
    const [links, heads] = [new Int32Array((NODES + 1) * stride), new Int32Array(LISTS)];
    return {
      link: (id, node) => (chain.link(links, stride, heads, id, node), 0),
      unlink(_, node) {
        chain.unlink(links, stride, heads, node);
        deepStrictEqual(chain.prev(links, stride, node), 0);
      },
      verify(id, nodes) {
        deepStrictEqual(
          follow(heads[id], (n) => chain.next(links, stride, n)),
          nodes,
        );
        deepStrictEqual(
          nodes.map((n) => chain.prev(links, stride, n)),
          [~id, ...nodes].slice(0, -1),
        );
      },
    };
  },
};

test.each(Object.keys(FAMILIES))(
  "%s keep the order of arrays as nodes come and go",
  PATIENT,
  (name) => {
    const move = fc.tuple(fc.integer({ min: 1, max: NODES }), fc.nat(LISTS - 1), fc.nat(3));
    forAll(upTo(50, move), 50, (moves) => {
      const family = FAMILIES[name]();
      const model = Array.from({ length: LISTS }, (): number[] => []);
      for (const [node, id, index] of moves) {
        const home = model.findIndex((nodes) => nodes.includes(node));
        if (home < 0) model[id].splice(family.link(id, node, model[id], index), 0, node);
        else {
          family.unlink(home, node);
          model[home].splice(model[home].indexOf(node), 1);
        }
        model.forEach((nodes, id) => family.verify(id, nodes));
      }
    });
  },
);
