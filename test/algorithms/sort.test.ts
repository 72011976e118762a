import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { markLongestIncreasingSubsequence } from "../../src/algorithms/sort.js";
import { Stack } from "../../src/algorithms/stack.js";
import { ascending, range, sortedBy } from "../support/collections.js";
import { forAll, PATIENT, upTo } from "../support/property.js";

test("a sort is stable, even if its order uses the stack that it is on", PATIENT, () => {
  forAll(upTo(90, fc.nat(9)), 100, (keys) => {
    const stack = new Stack();
    const items = keys.map((_, i) => i);
    for (const item of [-1, ...items]) stack.push(item);
    const isBefore = (a, b) => {
      stack.reserve(300).fill(-2, stack.top);
      return keys[a] < keys[b];
    };
    stack.sort(1, { isBefore });
    deepStrictEqual(
      [...stack.items.subarray(0, stack.top)],
      [-1, ...sortedBy(items, (i) => keys[i])],
    );
  });
});

test("marks an increasing subsequence, and one that is as long as any", () => {
  forAll(fc.shuffledSubarray(range(0, 20)), 200, (numbers) => {
    const longestTo: number[] = [];
    for (const n of numbers) {
      longestTo.push(1 + Math.max(0, ...longestTo.filter((_, i) => numbers[i] < n)));
    }
    const items = new Int32Array(2 + 3 * numbers.length);
    items.set(numbers, 2);
    markLongestIncreasingSubsequence(items, 2, 2 + numbers.length);
    const marked = numbers.filter((n, i) => items[2 + i] === ~n);
    expect(marked).toEqual(ascending(marked));
    expect(marked).toHaveLength(Math.max(0, ...longestTo));
  });
});
