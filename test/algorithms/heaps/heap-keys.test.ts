import fc from "fast-check";
import { expect, test } from "vitest";
import { partialSort } from "../../../src/algorithms/heaps/heap-keys.js";
import { range, sortedBy } from "../../support/collections.js";
import { die, forAll, PATIENT, upTo } from "../../support/property.js";

test(
  "partialSort keeps the lowest in order, breaks ties, and stays within its stretch",
  PATIENT,
  () => {
    const value = fc.constantFrom(-Infinity, -1, 0, 0.5, 2, 3, Infinity);
    forAll(fc.tuple(value, upTo(40, value), die), 200, ([first, rest, roll]) => {
      const values = [first, ...rest];
      const [nodes, count] = [range(0, rest.length), 1 + (roll % values.length)];
      const heapKeys = new Float64Array(values.flatMap((value, node) => [value, -node]));
      const array = new Int32Array([-1, ...nodes, -1]);
      partialSort(heapKeys, array, 1, 1 + nodes.length, count);
      const lowest = sortedBy(nodes.reverse(), (node) => values[node]).slice(0, count);
      expect([...array.subarray(0, 1 + count), array.at(-1)]).toEqual([-1, ...lowest, -1]);
    });
  },
);
