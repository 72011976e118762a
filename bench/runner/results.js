// What can be told from results, and how those of several runs combine.
import { median } from "../statistics.js";
import { judge } from "./goals.js";

/** Whether two answers, as JSON, differ in each figure by no more than its share in `tolerance`. */
function areClose(one, other, tolerance) {
  const [a, b] = [JSON.parse(one), JSON.parse(other)];
  return Object.entries(tolerance).every(
    ([key, share]) =>
      Number.isFinite(a[key]) &&
      Number.isFinite(b[key]) &&
      Math.abs(a[key] - b[key]) <= share * Math.max(Math.abs(a[key]), Math.abs(b[key])),
  );
}

const agree = (a, b, tolerance) => (tolerance && a && b ? areClose(a, b, tolerance) : a === b);

/** Gives the `answer` that all share, or a `disagreement` that says who gave which. */
export function compareAnswers(answers, tolerance) {
  const givers = new Map();
  for (const { name, answer } of answers) {
    if (answer !== undefined) givers.set(answer, (givers.get(answer) ?? new Set()).add(name));
  }
  const given = [...givers.keys()];
  if (given.every((a) => given.every((b) => agree(a, b, tolerance)))) return { answer: given[0] };
  const sides = [...givers].map(([answer, names]) => `${answer} from ${[...names].join(", ")}`);
  return { disagreement: `The answers differ: ${sides.join("; ")}.` };
}

export const spreadOf = ({ values }) => ({
  median: median(values),
  lowest: Math.min(...values),
  highest: Math.max(...values),
});

/** The contenders whose figures count: none, if they did not do the same work. */
export const measuredIn = ({ contenders, disagreement }) =>
  disagreement ? [] : contenders.filter(({ values }) => values.length > 0);

export function verdictsOf(result) {
  const values = new Map(measuredIn(result).map(({ name, values }) => [name, median(values)]));
  return result.goals.flatMap((goal) => judge(goal, values, result.quantity) ?? []);
}

export const hasFailed = ({ contenders, disagreement }) =>
  Boolean(disagreement) || contenders.some(({ error }) => error);

export const hasMissed = (result) =>
  result.report?.isMet === false || verdictsOf(result).some(({ isMet }) => !isMet);

export const isSuccess = (result) => !hasFailed(result) && !hasMissed(result);

/** Figures from two runs may stand side by side only if all of these are the same. */
const COMPARABLE = ["version", "machine", "size", "quantity", "disagreement"];

/** `newer` replaces `older`, item by item, in place. What is new goes last. */
function replace(older, newer, keyOf, combine = (_, item) => item) {
  const items = new Map(older.map((item) => [keyOf(item), item]));
  for (const item of newer) {
    const key = keyOf(item);
    items.set(key, items.has(key) ? combine(items.get(key), item) : item);
  }
  return [...items.values()];
}

/** A run of some contenders keeps the others' earlier figures. A run of all replaces the case. */
function mergeCase(older, newer) {
  if (!newer.isPartial || COMPARABLE.some((key) => older[key] !== newer[key])) return newer;
  if (!agree(older.answer, newer.answer, newer.tolerance)) return newer;
  const contenders = replace(older.contenders, newer.contenders, ({ name }) => name);
  return { ...newer, isPartial: older.isPartial, contenders };
}

export const mergeResults = (older, newer) =>
  replace(older, newer, ({ engine, name }) => `${engine} ${name}`, mergeCase);
