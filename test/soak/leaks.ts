/** Finds a leak too slow for the random operations to show, by repeating each chore on its own. */
import { spawnSync } from "node:child_process";
import { createChores } from "./chores.js";
import { bytesInUse, LEAK_TOLERANCE, leakOf } from "./memory.js";

/** The JIT moves the heap by hundreds of kilobytes. With these, it moves by tens of bytes. */
const STILL_HEAP = [
  "--expose-gc",
  "--jitless",
  "--single-threaded",
  "--no-flush-bytecode",
  "--no-lazy-feedback-allocation",
];
/** The first is for warming up. */
const ROUNDS = 4;

export const isLeakSearch = process.execArgv.includes("--jitless");

/** Runs `findLeaks`, by starting this program again. */
export function startLeakSearch(): void {
  const { status, stderr } = spawnSync(process.execPath, [...STILL_HEAP, process.argv[1]], {
    stdio: ["ignore", "inherit", "pipe"],
  });
  if (status !== 0) throw new Error(`The search for leaks failed.\n${stderr}`);
}

export async function findLeaks(): Promise<void> {
  const chores = Object.entries(await createChores());
  const leaks: string[] = [];
  let most = 0;
  for (const [name, [repetitions, run]] of chores) {
    const readings = Array<number>(ROUNDS).fill(0);
    for (let round = 0; round < ROUNDS; round++) {
      for (let i = 0; i < repetitions; i++) run();
      readings[round] = await bytesInUse();
    }
    const bytes = leakOf(readings, repetitions);
    if (bytes > LEAK_TOLERANCE) leaks.push(`Each "${name}" leaks ${bytes.toFixed(0)} bytes.`);
    most = Math.max(most, bytes);
  }
  if (leaks.length > 0) throw new Error(leaks.join("\n"));
  console.log(
    `No leak in ${chores.length} chores: at most ${most.toFixed(2)} bytes for each call.`,
  );
}
