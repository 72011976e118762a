import { World } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";

const draw = (world: World, count: number) => Array.from({ length: count }, () => world.random());
const seeded = (seed?: number) => new World({ capacity: 1, seed });

test("a seed gives one sequence, whatever the capacity, and 0 is the default", () => {
  expect(draw(new World({ seed: 7 }), 9)).toEqual(draw(seeded(7), 9));
  expect(draw(seeded(), 9)).toEqual(draw(seeded(0), 9));
  expect(draw(seeded(-0), 9)).toEqual(draw(seeded(0), 9));
});

test("different seeds give different sequences", () => {
  const seeds = [0, 1, 2, -1, 0.5, 2 ** 32, 2 ** 32 + 1, 1e300];
  expect(new Set(seeds.map((seed) => seeded(seed).random())).size).toBe(seeds.length);
});

test("numbers are spread evenly over [0, 1)", () => {
  const tenths = Array(10).fill(0);
  for (const number of draw(seeded(1), 10_000)) tenths[Math.floor(number * 10)]++;
  expect(Object.keys(tenths)).toHaveLength(10);
  // The standard deviation of each count is 30.
  for (const count of tenths) expect(Math.abs(count - 1000)).toBeLessThan(120);
});

test("clear does not restart the sequence", () => {
  const world = seeded(1);
  const first = world.random();
  world.clear();
  expect([first, world.random()]).toEqual(draw(seeded(1), 2));
});

test.each([NaN, Infinity, "1"])("a seed of %o is refused", (seed) => {
  expectError(() => seeded(seed), "INVALID_ARGUMENT", "seed");
});
