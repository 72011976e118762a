import { parseArgs } from "node:util";
import { COUNT, describeRefusal, parseSetting, SEED, THREADS, type Setting } from "../settings.js";

const STEPS: Setting = { least: 1, most: 1_000_000_000, fallback: 600 };

/** How many steps the recorder keeps, and so how many a trace has. */
export const KEPT_STEPS = 3600;

export const HELP = `Runs the particle simulation without a browser, and times each of its systems.

Usage: npm run sim -- [options]

  --count N    particles to keep alive, up to ${COUNT.most} (default ${COUNT.fallback})
  --steps N    steps to run; 60 are one second on the page (default ${STEPS.fallback})
  --seed N     the same seed gives the same run (default ${SEED.fallback})
  --threads N  threads for collisions, this one included, up to ${THREADS.most} (default ${THREADS.fallback})
  --trace FILE write the last ${KEPT_STEPS} steps for Chrome's performance panel or Perfetto
  --json       print one JSON object; to pipe it, use "npm run --silent sim"
  -h, --help   print this`;

export interface Flags {
  readonly count: number;
  readonly steps: number;
  readonly seed: number;
  readonly threads: number;
  readonly trace: string | undefined;
  readonly json: boolean;
  readonly help: boolean;
}

/** @throws {Error} with a message for the user, if an argument is unknown or out of range. */
export function parseFlags(args: string[]): Flags {
  const { values } = parseArgs({
    args,
    options: {
      count: { type: "string" },
      steps: { type: "string" },
      seed: { type: "string" },
      threads: { type: "string" },
      trace: { type: "string" },
      json: { type: "boolean", default: false },
      help: { type: "boolean", default: false, short: "h" },
    },
  });

  function read(name: "count" | "steps" | "seed" | "threads", setting: Setting): number {
    const text = values[name];
    if (text === undefined) return setting.fallback;
    const value = parseSetting(text, setting);
    if (value === undefined) throw new Error(describeRefusal(`--${name}`, text, setting));
    return value;
  }

  const { trace, json, help } = values;
  if (trace === "") throw new Error("--trace needs the name of a file.");
  return {
    count: read("count", COUNT),
    steps: read("steps", STEPS),
    seed: read("seed", SEED),
    threads: read("threads", THREADS),
    trace,
    json,
    help,
  };
}
