import fc from "fast-check";
import { expect, test } from "vitest";
import { GapSet } from "../../src/algorithms/gap-set.js";
import { ascending, follow } from "../support/collections.js";
import { forAll, upTo } from "../support/property.js";

test("a gap set lists what a Set holds, in order, through any changes", () => {
  forAll(upTo(80, fc.integer({ min: 1, max: 40 })), 100, (toggles) => {
    const [set, model] = [new GapSet(), new Set<number>()];
    for (const value of toggles) {
      expect(set.has(value)).toBe(model.has(value));
      if (model.delete(value)) set.delete(value);
      else {
        set.add(value);
        model.add(value);
      }
    }
    const expected = ascending(model);
    const copied: number[] = [];
    set.copyTo(copied, 0);
    expect(copied).toEqual(expected);
    expect(follow(set.first(), (value) => set.next(value))).toEqual(expected);
    expect(follow(set.prev(99), (value) => set.prev(value)).reverse()).toEqual(expected);
    const edges = new Int32Array(80);
    expect([...edges.subarray(0, set.copyRunsTo(edges, 0))]).toEqual(
      expected.flatMap((v) => [model.has(v - 1) ? [] : v, model.has(v + 1) ? [] : v + 1].flat()),
    );
  });
});
