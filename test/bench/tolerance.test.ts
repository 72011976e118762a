import { expect, test } from "vitest";
import { compareAnswers, mergeResults } from "../../bench/runner/results.js";

const tolerance = { count: 0.1, speed: 0.01 };
const compare = (...figures) =>
  compareAnswers(
    figures.map((answer, i) => ({ name: `library ${i}`, answer: JSON.stringify(answer) })),
    tolerance,
  );

test("answers agree when each figure is within its own tolerance", () => {
  const result = compare({ count: 100, speed: 2 }, { count: 91, speed: 2.01 });
  expect(result).toEqual({ answer: '{"count":100,"speed":2}' });
});

test("one figure beyond its tolerance is a disagreement", () => {
  const { disagreement } = compare({ count: 100, speed: 2 }, { count: 100, speed: 2.1 });
  expect(disagreement).toContain("library 1");
});

test("a figure that is missing or not a number agrees with nothing", () => {
  expect(compare({ count: 1 }, { count: 1 })).toHaveProperty("disagreement");
  expect(compare({ count: 1, speed: NaN }, { count: 1, speed: 0 })).toHaveProperty("disagreement");
});

test("a partial run keeps the other contenders only if its answer is close to theirs", () => {
  const run = (name, count) => ({
    name: "case",
    tolerance,
    isPartial: true,
    answer: JSON.stringify({ count, speed: 1 }),
    contenders: [{ name }],
  });
  const merged = (count) => mergeResults([run("a", 100)], [run("b", count)])[0].contenders;
  expect(merged(95)).toEqual([{ name: "a" }, { name: "b" }]);
  expect(merged(80)).toEqual([{ name: "b" }]);
});
