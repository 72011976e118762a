/** `npm run soak -- --seed=1 --count=10000000` */
import { parseArgs } from "node:util";
import { isMainThread } from "node:worker_threads";
import { findLeaks, isLeakSearch, startLeakSearch } from "./leaks.js";
import { bytesInUse, judgeMemory, TOLERANCE } from "./memory.js";
import { Soak } from "./soak.js";

const READINGS = 50;
/** In a shorter run, the JIT is still growing. */
const MIN_COUNT_FOR_MEMORY = 1_000_000;

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(2)} MB`;

function readOptions() {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "10000000" },
    },
  });
  const [seed, count] = [Number(values.seed), Number(values.count)];
  if (seed !== (seed | 0) || !Number.isSafeInteger(count) || count < 1) {
    throw new Error("--seed must be a 32-bit integer, and --count a whole number above 0.");
  }
  return { seed, count };
}

async function main() {
  const { seed, count } = readOptions();
  const soak = await Soak.start(seed, import.meta.url);
  const readings: number[] = [];
  const seconds = () => `${(performance.now() / 1000).toFixed(0)} s`;
  for (let i = 1; i <= READINGS; i++) {
    // Refusals cost much less with no stack. A replay fails in the last stretch, and so has one.
    Error.stackTraceLimit = i === READINGS ? 20 : 0;
    soak.runTo((count * i) / READINGS);
    readings.push(await bytesInUse());
    if (i % 5 === 0)
      console.log(`${soak.count} operations, ${seconds()}, ${megabytes(readings.at(-1))}`);
  }
  soak.compare();

  const { all } = soak.repertoire;
  console.table(
    Object.fromEntries(all.map(({ name, ran, threw }) => [name, { ran, errors: threw }])),
  );
  console.log(`Seed ${seed}: no difference in ${soak.count} operations, which took ${seconds()}.`);
  const unused = all.filter(({ ran }) => ran === 0).map(({ name }) => name);
  if (unused.length > 0)
    throw new Error(`These never ran, so raise --count: ${unused.join(", ")}.`);

  if (count < MIN_COUNT_FOR_MEMORY) {
    return console.log(`Memory is judged only from ${MIN_COUNT_FOR_MEMORY} operations up.`);
  }
  const { early, late, isFlat } = judgeMemory(readings);
  console.log(`Memory: ${megabytes(early)} early, ${megabytes(late)} late.`);
  if (!isFlat) throw new Error(`Seed ${seed}: memory grew by over ${megabytes(TOLERANCE)}.`);
  startLeakSearch();
}

try {
  // A worker loads this module for its kernels alone.
  if (isMainThread) await (isLeakSearch ? findLeaks() : main());
} catch (error) {
  console.error(error.message);
  if (error.cause) console.error(`\n${error.cause.stack}`);
  process.exitCode = 1;
}
