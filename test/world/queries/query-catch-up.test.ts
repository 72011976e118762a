import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { not, World } from "hookwork";
import { test } from "vitest";
import { range, visited } from "../../support/collections.js";
import { die, forAll, PATIENT, upTo } from "../../support/property.js";

// `world.check()` reads every query, so the other model tests never let one fall behind.
const READS = {
  size: [(query) => query.size, (matches) => matches.length],
  first: [(query) => query.first(), (matches) => matches[0] ?? 0],
  each: [(query) => visited((visit) => query.each(visit))],
  collect: [(query) => [...query.ids.subarray(0, query.collect())]],
  runs: [
    (query) => {
      const entities = [];
      query.runs((start, end) => entities.push(...range(start, end - 1)));
      return entities;
    },
  ],
};

test("a query is right however many changes have passed since it was last read", PATIENT, () => {
  const round = fc.record({
    changes: fc.oneof(upTo(3, die), upTo(150, die)),
    read: fc.constantFrom(...Object.keys(READS)),
    which: fc.nat(2),
  });
  forAll(fc.tuple(fc.constantFrom(20, 100, 1100), upTo(25, round)), 60, ([capacity, rounds]) => {
    const world = new World({ capacity });
    const tags = ["A", "B", "C"].map((name) => world.component(name));
    const [A, B] = tags;
    world.spawnMany(capacity, world.prefab());
    /** The tags of each number, or nothing if it is dead. */
    const model = range(0, capacity).map((e) => e > 0 && new Set());
    const queries = [
      [world.query(A), (has) => has.has(A)],
      [world.query(not(B)), (has) => !has.has(B)],
      [world.query(A, not(B)), (has) => has.has(A) && !has.has(B)],
    ];
    for (const { changes, read, which } of rounds) {
      for (const roll of changes) {
        const [e, tag] = [1 + ((roll >> 2) % capacity), tags[roll & 3]];
        if (!model[e]) model[world.spawn(A)] = new Set([A]);
        else if (!tag) model[e] = !world.destroy(e);
        else if (model[e].delete(tag)) world.remove(e, tag);
        else if (model[e].add(tag)) world.add(e, tag);
      }
      const [query, isMatch] = queries[which];
      const [actual, expected = (matches) => matches] = READS[read];
      deepStrictEqual(
        actual(query),
        expected(range(1, capacity).filter((e) => model[e] && isMatch(model[e]))),
      );
    }
    world.check();
  });
});
