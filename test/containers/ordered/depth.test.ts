import { f64, SplayTree, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { createOrdered, TREES } from "./kinds.js";

const COUNT = 2 ** 12;
const LEVELS = Math.log2(COUNT);

const PATTERNS = [
  ["ascending keys and priorities", (i) => [i, i]],
  ["descending keys and priorities", (i) => [-i, -i]],
  ["ascending keys and descending priorities", (i) => [i, -i]],
  ["keys that close in from both ends", (i) => [i % 2 === 0 ? i : 2 * COUNT - i, i]],
  ["one key and one priority for all", () => [0, 0]],
] as const;

describe.each(TREES)("%s", (_, Kind) => {
  test.each(PATTERNS)("takes O(log n) comparisons with %s, also after churn", (_, valuesAt) => {
    const world = new World({ capacity: COUNT });
    const Job = world.component("Job", { key: f64, due: f64 });
    let comparisons = 0;
    const compare = (a, b) => (comparisons++, a - b);
    const tree = createOrdered(Kind, world, Job.due, { key: Job.key, compare });
    const costs = [];
    const measure = (call) => {
      comparisons = 0;
      call();
      costs.push(comparisons);
    };
    for (let i = 0; i < 2 * COUNT; i++) {
      if (i >= COUNT) world.destroy(1 + ((i * 37) % COUNT));
      const [key, due] = valuesAt(i);
      measure(() => world.spawn([Job, { key, due }], tree));
    }
    tree.each((e) => measure(() => tree.lowerBound(Job.key[e])));
    expect(costs.reduce((sum, cost) => sum + cost) / costs.length).toBeLessThan(2 * LEVELS);
    // Only a splay tree's bound is amortised.
    if (Kind !== SplayTree) expect(Math.max(...costs)).toBeLessThanOrEqual(2 * LEVELS + 2);
    world.check();
  });
});

test("a splay tree that is one long chain overflows no stack", () => {
  const world = new World({ capacity: 100_000 });
  const tree = new SplayTree(world, "chain", { key: (e) => e });
  world.spawnMany(100_000, world.prefab(tree));
  expect(tree.height()).toBe(100_000);
  world.check();
  expect(tree.find(1)).toBe(1);
  expect(tree.height()).toBeLessThan(51_000);
  world.clear();
});
