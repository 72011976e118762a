import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { Stack } from "../../src/algorithms/stack.js";
import { sortedBy } from "../support/collections.js";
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
