import { expect, test } from "vitest";
import { createProgress } from "../../bench/runner/progress.js";
import { isSuccess } from "../../bench/runner/results.js";
import { measureCase } from "../../bench/runner/rounds.js";
import { measureContender, measureTime } from "../../bench/runner/sampling.js";
import { smoke } from "../../bench/runner/smoke.js";
import { formatResult } from "../../bench/runner/text.js";
import { resultOf } from "./results.js";

const goals = [{ of: "a", against: ["b", "c"], faster: 1 }];
const CASE = resultOf({ a: [], b: [], c: [] }, { goals, mostRounds: Infinity });

/** An engine in which each contender gives its outcome, or throws it. */
function engineOf(outcomes) {
  const order = [];
  async function run({ contender }) {
    order.push(contender);
    const outcome = outcomes[contender] ?? { value: 2, answer: "7" };
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }
  return { name: "Node", version: "Node 20", lanes: 2, order, run };
}

const measure = (engine, budget = Infinity) =>
  measureCase(CASE, engine, { rounds: 3, budget }, createProgress(9, { write() {} }));

test("contenders take turns, and each round starts with another", async () => {
  const engine = engineOf({});
  expect(isSuccess(await measure(engine))).toBe(true);
  expect(engine.order.join("")).toBe("abcbcacab");
});

test("a contender that has spent its budget gets no further round", async () => {
  const engine = engineOf({});
  await measure(engine, Number.MIN_VALUE);
  expect(engine.order.join("")).toBe("abc");
});

test("a crash fails the case, and neither it nor a skip stops the others", async () => {
  const engine = engineOf({ b: new Error("out of memory"), c: { skipped: "needs g++" } });
  const result = await measure(engine);
  expect(engine.order.join("")).toBe("abcaa");
  expect(isSuccess(result)).toBe(false);
  expect(formatResult(result)).toMatch(/FAILED\s+out of memory\n.*skipped: needs g\+\+/);
});

test("answers that differ fail the case, and no goal is judged", async () => {
  const result = await measure(engineOf({ b: { value: 9, answer: "8" } }));
  expect(isSuccess(result)).toBe(false);
  expect(formatResult(result)).toContain("The answers differ: 7 from a, c; 8 from b.");
  expect(formatResult(result)).not.toContain("met:");
});

test.each([
  [{ c: { skipped: "needs g++" } }, true, /1 of 1 cases work/],
  [{ b: { answer: "8" } }, false, /answers differ/],
  [{ b: new Error("no such export") }, false, /b failed: no such export/],
])("a smoke run of %j passes: %s", async (outcomes, passes, message) => {
  const lines = [];
  expect(await smoke([CASE], engineOf(outcomes), (line) => lines.push(line))).toBe(passes);
  expect(lines.join("\n")).toMatch(message);
});

test.each([0.001, 0.3, 40])("a run of %d ms is timed once warm, in bounded time", async (cost) => {
  let clock = 0;
  const repeat = (count) => {
    for (let i = 0; i < count; i++) clock += clock < 150 ? 5 * cost : cost;
  };
  expect((await measureTime(repeat, 1e9, () => clock)) / cost).toBeCloseTo(1);
  expect(clock).toBeLessThan(1400);
});

test("the answer follows three runs, finished even if they are asynchronous", async () => {
  async function counter(size) {
    let total = 0;
    const run = () => new Promise((done) => setTimeout(() => done((total += size))));
    return { run, answer: () => total };
  }
  const definition = { size: 1000, smokeSize: 5, contenders: { counter } };
  expect(await measureContender(definition, "counter", { isSmoke: true })).toEqual({
    answer: "15",
  });
});

test.each([undefined, NaN, Infinity])("the answer %s is refused", async (answer) => {
  const contenders = { a: () => ({ run() {}, answer: () => answer }) };
  const outcome = measureContender({ size: 1, contenders }, "a", { isSmoke: true });
  await expect(outcome).rejects.toThrow(/proves nothing/);
});
