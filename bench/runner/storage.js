// Reads and writes the files of a run.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { drawChart } from "./chart.js";
import { UsageError } from "./flags.js";
import { spreadOf, verdictsOf } from "./results.js";

const FORMAT = "hookwork-bench-1";

const isContender = (contender) =>
  typeof contender?.name === "string" &&
  Array.isArray(contender.values) &&
  contender.values.every(Number.isFinite);

const isResult = (result) =>
  ["name", "title", "quantity", "version"].every((key) => typeof result?.[key] === "string") &&
  [result.goals, result.contenders].every(Array.isArray) &&
  result.contenders.every(isContender);

export function readResults(path, { mayBeMissing = false } = {}) {
  let saved;
  try {
    saved = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    if (mayBeMissing && error.code === "ENOENT") return [];
    throw new UsageError(`Cannot read results from ${path}: ${error.message}`);
  }
  if (saved?.format !== FORMAT || !Array.isArray(saved.results) || !saved.results.every(isResult)) {
    throw new UsageError(`${path} does not hold results. Give a file that --json wrote.`);
  }
  return saved.results;
}

function write(path, text) {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${error.message}`);
  }
}

/** Adds the medians and the verdicts for other readers. This one works them out afresh. */
export function writeResults(path, results) {
  const withSpread = (one) => (one.values.length > 0 ? { ...one, ...spreadOf(one) } : one);
  const complete = results.map((result) => ({
    ...result,
    contenders: result.contenders.map(withSpread),
    verdicts: verdictsOf(result),
  }));
  write(path, `${JSON.stringify({ format: FORMAT, results: complete }, null, 2)}\n`);
}

export const writeChart = (path, results) => write(path, drawChart(results));
