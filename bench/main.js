// The command line of the benchmarks. docs/benchmarks.md describes it.
import { caseNames, describeCase } from "./runner/catalogue.js";
import { chooseCases, chooseContenders, parseFlags, USAGE, UsageError } from "./runner/flags.js";
import { openNode } from "./runner/node.js";
import { createProgress } from "./runner/progress.js";
import { isSuccess, mergeResults } from "./runner/results.js";
import { countJobs, measureCase } from "./runner/rounds.js";
import { smoke } from "./runner/smoke.js";
import { readResults, writeChart, writeResults } from "./runner/storage.js";
import { formatResult, formatSummary } from "./runner/text.js";

function redraw({ from, cases, libraries, json, svg }) {
  const saved = from.map((path) => readResults(path)).reduce(mergeResults, []);
  const names = chooseCases(cases, [...new Set(saved.map(({ name }) => name))]);
  const chosen = names.flatMap((name) => saved.filter((result) => result.name === name));
  const shown = chooseContenders(libraries, chosen);
  for (const result of shown) console.log(`${formatResult(result)}\n`);
  if (json) writeResults(json, saved);
  writeChart(svg, shown);
  console.log(`Wrote ${json ? `${json} and ` : ""}${svg}`);
  return true;
}

/** Saves after each case, so that a run that is interrupted keeps what it has. */
async function measure(cases, engine, { rounds, budget, merge, json, svg }) {
  const earlier = merge ? readResults(json, { mayBeMissing: true }) : [];
  const results = [];
  console.log(`${engine.version}, ${engine.machine}`);
  console.log("Each figure is the median of its rounds (lowest to highest, and how many).\n");
  const progress = createProgress(countJobs(cases, rounds));
  for (const description of cases) {
    results.push(await measureCase(description, engine, { rounds, budget }, progress));
    progress.print(`${formatResult(results.at(-1))}\n`);
    const all = mergeResults(earlier, results);
    writeResults(json, all);
    writeChart(svg, all);
  }
  console.log(`${formatSummary(results)}\nWrote ${json} and ${svg}`);
  return results.every(isSuccess);
}

async function main(flags) {
  if (flags.help) return (console.log(USAGE), true);
  if (flags.from.length > 0) return redraw(flags);

  const described = await Promise.all(chooseCases(flags.cases, caseNames()).map(describeCase));
  const runnable = described.filter(({ isNodeOnly }) => !(flags.chromium && isNodeOnly));
  const leftOut = described.filter((one) => !runnable.includes(one)).map(({ name }) => name);
  const notice = `These run only in Node: ${leftOut.join(", ")}.`;
  if (runnable.length === 0) throw new UsageError(`${notice} Leave out --chromium.`);
  const cases = chooseContenders(flags.libraries, runnable);
  if (flags.list) {
    for (const { name, title } of cases) console.log(`${name.padEnd(24)}${title}`);
    return true;
  }
  if (leftOut.length > 0) console.log(`${notice}\n`);

  const engine = flags.chromium
    ? await (await import("./runner/chromium.js")).openChromium()
    : openNode();
  try {
    return await (flags.smoke ? smoke(cases, engine) : measure(cases, engine, flags));
  } finally {
    await engine.close();
  }
}

try {
  // npm runs a script in the project's root, and says in INIT_CWD where it was called.
  const flags = parseFlags(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  if (!(await main(flags))) process.exitCode = 1;
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
