// The command line of the mutation tests, which plant small faults in src/ one at a time.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Stryker } from "@stryker-mutator/core";
import { drawMutants, keyOf, rangeOf } from "./draw.js";
import { wasPlanted } from "./reporter.js";

const USAGE = `Usage: npm run mutate -- [options] <place>...

A place is a folder, a file or some lines: src/algorithms, src/world/world.ts, src/world/world.ts:48-60.

  --sample <count>  Draws this many faults from each place. By default all are planted.
  --seed <text>     Another draw.
  --tests <path>    Runs only this folder or file of tests. It may be repeated. By default all
                    run but those of the demos and the benchmarks.
  --jobs <count>    How many faults are tried at once.`;

async function readRequest() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      sample: { type: "string" },
      seed: { type: "string", default: "1" },
      tests: { type: "string", multiple: true, default: [] },
      jobs: { type: "string" },
    },
  });
  const [sample, jobs] = ["sample", "jobs"].map((name) => {
    if (values[name] === undefined) return undefined;
    if (/^[1-9]\d*$/.test(values[name])) return Number(values[name]);
    throw new Error(`--${name} must be a whole number above 0, not "${values[name]}".`);
  });
  if (positionals.length === 0) throw new Error("Name a place.");
  const mutants = [];
  for (const place of positionals) mutants.push(...(await drawMutants(place, sample, values.seed)));
  return { mutants, tests: values.tests, jobs };
}

const { mutants, tests, jobs } = await readRequest().catch((error) => {
  console.error(`mutate: ${error.message}\n\n${USAGE}`);
  process.exit(2);
});

process.env.MUTATE_TESTS = JSON.stringify(tests);
const results = await new Stryker({
  mutate: [...new Set(mutants.map(rangeOf))],
  plugins: [
    import.meta.resolve("@stryker-mutator/vitest-runner"),
    join(import.meta.dirname, "checker.js"),
    join(import.meta.dirname, "reporter.js"),
  ],
  checkers: ["drawn"],
  drawn: mutants.map(keyOf),
  warnings: { unknownOptions: false },
  testRunner: "vitest",
  vitest: { configFile: "mutate/vitest.config.js", related: false },
  ...(jobs && { concurrency: jobs }),
  dryRunTimeoutMinutes: 20,
  timeoutMS: 15_000,
  disableTypeChecks: false,
  ignorePatterns: ["/build", "/coverage", "/dist", "/test-results"],
  tempDirName: "build/mutate",
  cleanTempDir: "always",
  reporters: ["lines"],
}).runMutationTest();

const planted = results.filter(wasPlanted);
const counts = {};
for (const { status } of planted) counts[status] = (counts[status] ?? 0) + 1;
console.log(`\n${planted.length} planted:`, counts);
process.exitCode = planted.every(({ status }) => ["Killed", "Timeout"].includes(status)) ? 0 : 1;
