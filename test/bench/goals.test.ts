import { expect, test } from "vitest";
import { amount } from "../../bench/runner/figures.js";
import { goalsOf, judge, quantityOf } from "../../bench/runner/goals.js";

const NAMES = ["ours", "quick", "slow"];
const verdict = (goal, figures, quantity = "nanoseconds") =>
  judge(goalsOf(goal, NAMES, "walk")[0], new Map(Object.entries(figures)), quantity);

test("a goal is the first contender's against all others, unless it says otherwise", () => {
  expect(goalsOf([{ faster: 2 }, { of: "slow", against: "ours", within: 3 }], NAMES)).toEqual([
    { of: "ours", against: ["quick", "slow"], faster: 2 },
    { of: "slow", against: ["ours"], within: 3 },
  ]);
  expect(goalsOf(undefined, NAMES)).toEqual([]);
});

test.each([
  [{ against: "quik", faster: 2 }, /walk: a goal names "quik", but .*ours, quick, slow/],
  [{ of: "us", bytes: 2 }, /names "us"/],
  [{ fast: 2 }, /needs one positive number/],
  [{ faster: 2, within: 2 }, /needs one positive number/],
  [{ faster: NaN }, /needs one positive number/],
])("the mistaken goal %j is refused", (goal, message) => {
  expect(() => goalsOf(goal, NAMES, "walk")).toThrow(message);
});

test("of several rivals the fastest counts", () => {
  expect(verdict({ faster: 3 }, { ours: 10, slow: 900, quick: 25 })).toEqual({
    isMet: false,
    text: "ours is 2.5x as fast as quick, the best of 2; target: 3x",
  });
});

test.each([
  [{ faster: 2 }, 10, true],
  [{ faster: 2 }, 10.1, false],
  [{ within: 1.5 }, 30, true],
  [{ within: 1.5 }, 30.1, false],
  [{ nanoseconds: 5 }, 4.9, true],
  [{ bytes: 5 }, 5, false],
  [{ times: 3 }, 3.5, false],
])("%j with %d beside 20 is met: %s", (goal, ours, isMet) => {
  expect(verdict(goal, { ours, quick: 20 }).isMet).toBe(isMet);
});

test("a verdict names the rivals that were not measured, and needs at least one that was", () => {
  expect(verdict({ faster: 1 }, { ours: 1, slow: 2 }).text).toContain("(not measured: quick)");
  expect(verdict({ faster: 1 }, { ours: 1 })).toBeUndefined();
  expect(verdict({ faster: 1 }, { quick: 1, slow: 2 })).toBeUndefined();
});

test("a case measures time, unless it or a limit names another quantity", () => {
  expect(quantityOf({})).toBe("nanoseconds");
  expect(quantityOf({ target: [{ within: 2 }, { bytes: 9 }] })).toBe("bytes");
  expect(quantityOf({ quantity: "bytes", target: { within: 2 } })).toBe("bytes");
});

test.each([
  [0.8349, "nanoseconds", "0.835 ns"],
  [999.7, "nanoseconds", "1 µs"],
  [12_345_678, "nanoseconds", "12.3 ms"],
  [14_000, "bytes", "14 kB"],
  [1234, "times", "1,230x"],
])("%d %s reads as %s", (value, quantity, text) => {
  expect(amount(value, quantity)).toBe(text);
});
