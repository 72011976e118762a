import { resolve } from "node:path";
import { expect, test } from "vitest";
import { chooseCases, chooseContenders, parseFlags, UsageError } from "../../bench/runner/flags.js";
import { resultOf } from "./results.js";

const parse = (line) => parseFlags(line.split(" ").filter(Boolean), "/home");

test("cases and options mix, and paths start at the caller's folder", () => {
  expect(parse("pairs --rounds=2 heap --library a,b --library c --json out.json")).toMatchObject({
    cases: ["pairs", "heap"],
    rounds: 2,
    budget: Infinity,
    libraries: ["a", "b", "c"],
    json: resolve("/home/out.json"),
    chromium: false,
  });
  expect(parse("")).toMatchObject({ cases: [], rounds: 5, budget: 8000 });
  expect(parse("-h").help).toBe(true);
});

test("drawing saved results writes no JSON unless it is asked to", () => {
  expect(parse("--from a.json").json).toBeUndefined();
});

test.each([
  ["--round 3", /no option --round\./],
  ["--constructor", /no option --constructor/],
  ["--rounds", /--rounds needs a value/],
  ["--json --smoke", /--json needs a value/],
  ["--rounds 0", /whole number from 1 up, not "0"/],
  ["--rounds -1", /not "-1"/],
  ["--rounds 2.5", /not "2.5"/],
  ["--smoke=no", /takes no value/],
  ["--smoke --svg a.svg", /--svg does not go with --smoke/],
  ["--from a.json --chromium", /--chromium does not go with --from/],
  ["--from a.json --svg a.json", /would overwrite/],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(UsageError);
  expect(() => parse(line)).toThrow(message);
});

test("a case's name picks it alone, and a word picks all that have it", () => {
  const names = ["list-push", "list-sort", "pairs", "pairs-realistic"];
  expect(chooseCases([], names)).toEqual(names);
  expect(chooseCases(["pairs", "list", "sort"], names)).toEqual([
    "pairs",
    "list-push",
    "list-sort",
  ]);
  expect(() => chooseCases(["pears"], names)).toThrow(/No case matches "pears".*list-push/);
});

test("a library picks its contenders, and drops the cases that have none", () => {
  const cases = [
    resultOf({ hookwork: [], "hookwork, bulk": [], bitECS: [], koota: [] }),
    resultOf({ Map: [] }),
    resultOf({ hookwork: [] }),
  ];
  const chosen = chooseContenders(["hookwork", "bitecs"], cases);
  expect(chosen.map((one) => [one.isPartial, one.contenders.map(({ name }) => name)])).toEqual([
    [true, ["hookwork", "hookwork, bulk", "bitECS"]],
    [false, ["hookwork"]],
  ]);
  expect(() => chooseContenders(["hookwork", "flecs"], cases)).toThrow(/"flecs".*koota; Map/);
});
