import fc from "fast-check";
import { expect, test } from "vitest";
import { markLongestRise } from "../../src/algorithms/longest-rise.js";
import { ascending, range } from "../support/collections.js";
import { forAll } from "../support/property.js";

test("marks items that rise, and as many as can", () => {
  forAll(fc.shuffledSubarray(range(0, 20)), 200, (numbers) => {
    const longestTo: number[] = [];
    for (const n of numbers) {
      longestTo.push(1 + Math.max(0, ...longestTo.filter((_, i) => numbers[i] < n)));
    }
    const items = new Int32Array(2 + 3 * numbers.length);
    items.set(numbers, 2);
    markLongestRise(items, 2, 2 + numbers.length);
    const marked = numbers.filter((n, i) => items[2 + i] === ~n);
    expect(marked).toEqual(ascending(marked));
    expect(marked).toHaveLength(Math.max(0, ...longestTo));
  });
});
