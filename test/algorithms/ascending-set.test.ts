import { deepStrictEqual, equal } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { AscendingSet } from "../../src/algorithms/ascending-set.js";
import { ascending, follow, range } from "../support/collections.js";
import { forAll, PATIENT, upTo } from "../support/property.js";

const HIGHEST = 4127;
/** Values crowd around the ends of words and of summary words, with long gaps between. */
const value = fc
  .tuple(fc.constantFrom(4, 32, 64, 1024, 3072, HIGHEST - 3), fc.integer({ min: -3, max: 3 }))
  .map(([base, offset]) => base + offset);
const word = fc.oneof(fc.constantFrom(0, -1), fc.integer());

function expectValues(set: AscendingSet, model: Set<number>) {
  const values = ascending(model);
  const copy = [-1];
  set.copyTo(copy, 1);
  deepStrictEqual([set.size, copy], [values.length, [-1, ...values]]);
  deepStrictEqual(
    follow(set.first(), (v) => set.next(v)),
    values,
  );
  deepStrictEqual(follow(set.last(), (v) => set.prev(v)).reverse(), values);

  const edges = values.flatMap((v) => [!model.has(v - 1) && v, !model.has(v + 1) && v + 1]);
  const runs = new Int32Array(1 + 2 * values.length).fill(32);
  deepStrictEqual([...runs.subarray(0, set.copyRunsTo(runs, 1))], [32, ...edges.filter(Boolean)]);
}

test("it lists what a sorted Set lists, by value, by copy and by runs", PATIENT, () => {
  forAll(upTo(40, fc.tuple(value, fc.option(word, { freq: 2 }))), 100, (changes) => {
    const [set, model] = [new AscendingSet(HIGHEST), new Set<number>()];
    for (const [v, bits] of changes) {
      equal(set.has(v), model.has(v));
      if (bits !== null && v >= 32) {
        const before = ascending(model).join();
        for (const i of range(0, 31)) model[(bits >>> i) & 1 ? "add" : "delete"]((v & ~31) + i);
        equal(set.setWord(v >>> 5, bits), ascending(model).join() !== before);
      } else {
        const method = model.has(v) ? "delete" : "add";
        for (const side of [set, model]) side[method](v);
      }
      expectValues(set, model);
    }
  });
});
