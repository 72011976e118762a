import { f64, ScapegoatTree, SortedList, SplayTree, World } from "hookwork";
import { describe, expect, test, vi } from "vitest";
import { range, sortedBy } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { setUp } from "./kinds.js";

describe("a splay tree", () => {
  /** Ascending keys make a chain, with the lowest at the bottom. */
  function setUpChain() {
    const compare = vi.fn((a, b) => a - b);
    const { tree } = setUp(SplayTree, range(1, 64), () => ({ compare }));
    return { tree: tree as SplayTree, compare };
  }

  test("finds a key the second time at its root", () => {
    const { tree, compare } = setUpChain();
    tree.find(1);
    compare.mockClear();
    expect([tree.find(1), compare.mock.calls.length]).toEqual([1, 2]);
  });

  test("splays for a look-up from another container's key function", () => {
    const { world, tree } = setUp(SplayTree, range(1, 64));
    new SortedList(world, "other", { key: () => tree.find(1) }).insert(1);
    expect((tree as SplayTree).height()).toBeLessThan(40);
  });

  test("keeps its shape under peek", () => {
    const { tree } = setUpChain();
    const { find, count, lowerBound, upperBound, equalRange } = tree.peek;
    expect([find(1), count(2), lowerBound(2.5), upperBound(3), equalRange(5)]).toEqual([
      1,
      1,
      3,
      4,
      [5],
    ]);
    expect(find("6", (text, key) => Number(text) - key)).toBe(6);
    expectError(() => find(NaN), "INVALID_KEY");
    expect(tree.height()).toBe(64);
    tree.find(1);
    expect(tree.height()).toBeLessThan(40);
  });
});

describe("a scapegoat tree", () => {
  const grown = (balance) =>
    setUp(ScapegoatTree, range(1, 63), () => ({ balance })).tree as ScapegoatTree;

  test("is shallower with a lower balance", () => {
    expect(grown(0.55).height()).toBeLessThanOrEqual(7);
    expect(grown(0.95).height()).toBeGreaterThan(20);
  });

  test("is made perfect by rebalance, even during a walk", () => {
    const tree = grown(0.95);
    const seen = [];
    tree.each((e) => seen.push(e) && tree.rebalance());
    expect([tree.height(), seen]).toEqual([6, range(1, 63)]);
    tree.clear();
    tree.rebalance();
    expect(tree.height()).toBe(0);
  });

  test.each([0.5, 1, NaN, "0.7"])("refuses a balance of %o", (balance) => {
    expectError(() => grown(balance), "INVALID_ARGUMENT", "balance", '"jobs"');
  });
});

describe("a sorted list", () => {
  test.each([1000, 16_000])("of %i that each move a little syncs in linear time", (count) => {
    const world = new World({ capacity: count });
    const Sprite = world.component("Sprite", { y: f64 });
    let comparisons = 0;
    const compare = (a, b) => (comparisons++, a - b);
    const list = new SortedList(world, "drawOrder", { key: Sprite.y, compare, where: [] });
    world.spawnMany(count, world.prefab(Sprite), (e) => (Sprite.y[e] = e));
    expect(comparisons).toBeLessThan(2 * count);

    for (let e = 1; e <= count; e++) Sprite.y[e] += 6 * world.random();
    comparisons = 0;
    list.sync();
    expect(comparisons).toBeLessThan(5 * count);
    expect([...list]).toEqual(sortedBy(range(1, count), (e) => Sprite.y[e]));

    comparisons = 0;
    for (let i = 0; i < count; i++) {
      const e = 1 + ((i * 7919) % count);
      world.set(e, Sprite, { y: Sprite.y[e] + 6 * world.random() - 3 });
    }
    expect(comparisons).toBeLessThan(10 * count);
  });

  test("keeps the order of members that move together", () => {
    const { world, Job, tree } = setUp(SortedList, [5, 5, 5, 1]);
    tree.pushBack(1);
    for (const e of [1, 2, 3]) Job.key[e] = 0;
    tree.sync();
    expect([...tree]).toEqual([2, 3, 1, 4]);
    expect([tree.popFirst(), tree.popLast(), world.size]).toEqual([2, 4, 4]);
  });
});
