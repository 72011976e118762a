import { expect, test } from "vitest";
import { scramble } from "../../src/algorithms/hash.js";
import { range } from "../support/collections.js";

test("no two of the first 100,000 numbers collide", () => {
  expect(new Set(range(1, 100_000).map(scramble)).size).toBe(100_000);
});

test("each input bit flips each output bit about half the time", () => {
  const [inputs, bits] = [range(1, 1000), range(0, 31)];
  const flips = bits.flatMap((from) => {
    const differences = inputs.map((n) => scramble(n * 7919) ^ scramble((n * 7919) ^ (1 << from)));
    return bits.map((to) => differences.filter((word) => (word >>> to) & 1).length);
  });
  expect(Math.min(...flips)).toBeGreaterThan(400);
  expect(Math.max(...flips)).toBeLessThan(600);
});
