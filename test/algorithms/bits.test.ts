import fc from "fast-check";
import { expect, test } from "vitest";
import {
  clearBit,
  countBits,
  createBits,
  hasBit,
  highestBit,
  lowestBit,
  setBit,
} from "../../src/algorithms/bits.js";
import { range } from "../support/collections.js";
import { forAll, PATIENT } from "../support/property.js";

test("each bit up to the highest is set and cleared on its own", () => {
  const [bits, all] = [createBits(64), range(0, 64)];
  for (const i of all) {
    setBit(bits, i);
    expect(all.filter((j) => hasBit(bits, j))).toEqual([i]);
    clearBit(bits, i);
  }
});

test("the lowest, highest and number of set bits agree with the binary digits", PATIENT, () => {
  const edges = fc.constantFrom(1, -1, -(2 ** 31), 2 ** 31 - 1);
  forAll(fc.oneof(edges, fc.integer().filter(Boolean)), 200, (word) => {
    const digits = [...(word >>> 0).toString(2)].reverse();
    expect(lowestBit(word)).toBe(digits.indexOf("1"));
    expect(highestBit(word)).toBe(digits.length - 1);
    expect(countBits(word)).toBe(digits.filter((digit) => digit === "1").length);
  });
});
