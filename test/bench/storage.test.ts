import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { mergeResults } from "../../bench/runner/results.js";
import { readResults, writeResults } from "../../bench/runner/storage.js";
import { resultOf } from "./results.js";

const folder = mkdtempSync(join(tmpdir(), "hookwork-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

const figuresOf = ({ contenders }) => contenders.map(({ name, values }) => `${name} ${values}`);

test("saved results come back, with medians and verdicts", () => {
  const path = join(folder, "new", "results.json");
  const goals = [{ of: "a", against: ["b"], faster: 2 }];
  writeResults(path, [resultOf({ a: [3, 1, 2], b: [5] }, { goals })]);
  const [result] = readResults(path);
  expect(result.contenders[0]).toMatchObject({
    values: [3, 1, 2],
    median: 2,
    lowest: 1,
    highest: 3,
  });
  expect(result.verdicts).toEqual([{ isMet: true, text: "a is 2.5x as fast as b; target: 2x" }]);
});

test("a file that is missing, cut short or something else is refused", () => {
  const path = join(folder, "other.json");
  expect(readResults(path, { mayBeMissing: true })).toEqual([]);
  expect(() => readResults(path)).toThrow(/Cannot read results from/);
  for (const text of ['{"format', "null", '{"format":"hookwork-bench-1","results":[{}]}']) {
    writeFileSync(path, text);
    expect(() => readResults(path, { mayBeMissing: true })).toThrow(path);
  }
});

test("merging replaces a case in its place, and keeps other cases and engines", () => {
  const older = [resultOf({ a: [1], gone: [1] }), resultOf({ a: [2] }, { name: "spawn" })];
  const newer = [resultOf({ a: [3] }, { engine: "Chromium" }), resultOf({ a: [4] })];
  expect(mergeResults(older, newer).map(figuresOf)).toEqual([["a 4"], ["a 2"], ["a 3"]]);
});

test("a run of some contenders keeps the others, if they did the same work in the same place", () => {
  const merged = (change) =>
    figuresOf(
      mergeResults(
        [resultOf({ a: [1], b: [2] })],
        [resultOf({ a: [3] }, { isPartial: true, ...change })],
      )[0],
    );
  expect(merged({})).toEqual(["a 3", "b 2"]);
  for (const change of [{ answer: "8" }, { size: 11 }, { machine: "other" }, { version: "22" }]) {
    expect(merged(change)).toEqual(["a 3"]);
  }
});
