import { f64, Treap, World } from "hookwork";
import { expect, test } from "vitest";

const COUNT = 2 ** 13;

// A random search tree of n nodes has a mean depth near 1.4 log2 n and a height near 3 log2 n. A
// chain would have n / 2 and n.
test.each([
  ["ascending keys and priorities", (i) => [i, i]],
  ["descending keys and priorities", (i) => [-i, -i]],
  ["ascending keys and descending priorities", (i) => [i, -i]],
  ["keys that close in from both ends", (i) => [i % 2 === 0 ? i : 2 * COUNT - i, i]],
  ["one key and one priority for all", () => [0, 0]],
])("the depth stays logarithmic with %s, also after churn", (_, valuesAt) => {
  const world = new World({ capacity: COUNT });
  const Job = world.component("Job", { key: f64, due: f64 });
  let comparisons = 0;
  const compare = (a, b) => (comparisons++, a - b);
  const treap = new Treap(world, "jobs", { key: Job.key, priority: Job.due, compare });
  const costs = [];
  const measure = (call) => {
    comparisons = 0;
    call();
    costs.push(comparisons);
  };
  for (let i = 0; i < 2 * COUNT; i++) {
    if (i >= COUNT) world.destroy(treap.top());
    const [key, due] = valuesAt(i);
    measure(() => world.spawn([Job, { key, due }], treap));
  }
  treap.each((e) => measure(() => treap.lowerBound(Job.key[e])));
  expect(costs.reduce((sum, cost) => sum + cost) / costs.length).toBeLessThan(2 * Math.log2(COUNT));
  expect(Math.max(...costs)).toBeLessThan(4 * Math.log2(COUNT));
});
