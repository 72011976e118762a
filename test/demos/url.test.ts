import { expect, test } from "vitest";
import { readUrl } from "../../demos/particles/page/url.js";

test.each([
  ["", 20_000, 1],
  ["?count=1&seed=0", 1, 0],
  ["?seed=4294967295&count=200000&other=x", 200_000, 4_294_967_295],
])("%j is read without a notice", (search, count, seed) => {
  expect(readUrl(search)).toEqual({ count, seed, threads: 1, notice: "" });
});

test.each(["", "many", "0", "-5", "1.5", "200001", "NaN", "Infinity", "0x10", "12px"])(
  "a count of %j falls back with a notice, and the seed is kept",
  (text) => {
    expect(readUrl(`?count=${text}&seed=9`)).toEqual({
      count: 20_000,
      seed: 9,
      threads: 1,
      notice: `count must be a whole number from 1 to 200,000, not "${text}". Using 20,000.`,
    });
  },
);

test("a long value is cut short in the notice", () => {
  expect(readUrl(`?seed=${"x".repeat(5000)}`).notice).toContain(`"${"x".repeat(40)}…"`);
});

test("the threads are those asked for, or else the machine's default", () => {
  expect(readUrl("?threads=3", 2).threads).toBe(3);
  expect(readUrl("?threads=0", 2)).toMatchObject({
    threads: 2,
    notice: expect.stringContaining("1 to 16"),
  });
});
