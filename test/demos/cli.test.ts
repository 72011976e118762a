import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { KEPT_STEPS, parseFlags } from "../../demos/particles/cli/flags.js";
import { measure, type Report } from "../../demos/particles/cli/measure.js";
import { progressLine } from "../../demos/particles/cli/output.js";
import { IS_THOROUGH } from "../support/effort.js";
import { bundleForNode } from "../support/library.js";
import { install } from "../threads/pool/package.js";

const SYSTEMS = ["hand", "emit", "collide", "move", "settle", "expire", "topple", "fade"];

const root = fileURLToPath(new URL("../..", import.meta.url));
const main = join(root, "demos/particles/cli/main.ts");
const site = install({ "sim.js": await bundleForNode(main) });
afterAll(() => site.remove());

const node = (...args: string[]) =>
  spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
/** As `npm run sim` does it, which takes seconds to start. */
const simFromSource = (...args: string[]) => node("--import", "tsx", main, ...args);
const sim = (...args: string[]) => node(join(site.folder, "sim.js"), ...args);

const starts = [
  { threads: 1, start: sim },
  ...(IS_THOROUGH ? [{ threads: 2, start: simFromSource }] : []),
];

test.each(starts)(
  "--json prints one object, for the same run as any other with that seed, with --threads $threads",
  async ({ threads, start }) => {
    const flags = `--count 500 --steps 40 --seed 3 --threads ${threads} --json`;
    const { status, stdout, stderr } = start(...flags.split(" "));
    expect([status, stderr]).toEqual([0, ""]);
    const report = JSON.parse(stdout) as Report;
    expect(report).toMatchObject({ count: 500, steps: 40, seed: 3, threads });
    expect(Object.keys(report.systems)).toEqual(SYSTEMS);
    expect(report.systems.move).toBeGreaterThan(0);
    expect(report.msPerStep).toBeGreaterThan(Object.values(report.systems).reduce((a, b) => a + b));
    expect(report.containers.active + report.containers.sleeping).toBe(report.particles);
    const { containers, checksum } = await measure({ count: 500, steps: 40, seed: 3, threads: 1 });
    expect(report).toMatchObject({ containers, checksum });
  },
);

test("the table has a time for each system and a size for each container", () => {
  const { stdout } = sim("--count=300", "--steps=5");
  for (const name of SYSTEMS)
    expect(stdout).toMatch(new RegExp(`^${name} +\\d+\\.\\d{3} +\\d+%$`, "m"));
  for (const tag of ["active", "sleeping", "activeGrid", "sleepingGrid", "expiry", "emittedBy"]) {
    expect(stdout).toMatch(new RegExp(`^${tag} +\\d+$`, "m"));
  }
});

const slices = (trace: string, name: string) =>
  (
    JSON.parse(trace) as { traceEvents: { name: string; dur: number; args: { tick: number } }[] }
  ).traceEvents.filter((event) => event.name === name);

test("--trace writes each step to a file, and refuses a path that it cannot write", () => {
  const folder = mkdtempSync(join(tmpdir(), "hookwork-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "trace.json");
  const { status, stdout } = sim("--count=100", "--steps=3", "--json", "--trace", file);
  expect([status, (JSON.parse(stdout) as Report).steps]).toEqual([0, 3]);
  expect(slices(readFileSync(file, "utf8"), "move").map(({ args }) => args.tick)).toEqual([
    1, 2, 3,
  ]);

  const refused = sim("--trace", join(folder, "missing", "trace.json"));
  expect([refused.status, refused.stdout]).toEqual([2, ""]);
  expect(refused.stderr).toMatch(/^sim: cannot write the trace\. .*missing.*\n$/);
});

test("a run that is longer than the recorder keeps times every step, and traces the last", async () => {
  // On this clock each reading takes 1 ms, and so each of the 8 systems, and a step 9 ms.
  let time = 0;
  vi.stubGlobal("performance", { now: () => time++ });
  onTestFinished(() => void vi.unstubAllGlobals());
  let ticks: number[] = [];
  const run = { count: 1, steps: KEPT_STEPS + 50, seed: 1, threads: 1 };
  const report = await measure(run, undefined, (trace) => {
    ticks = slices(trace, "step").map(({ args }) => args.tick);
  });
  expect(report.systems.move).toBeCloseTo(1, 9);
  expect(report.msPerStep).toBeCloseTo(9, 9);
  expect([ticks.length, ticks[0]]).toEqual([KEPT_STEPS, 51]);
});

test("--help names every flag", () => {
  const { status, stdout } = sim("--help");
  expect(status).toBe(0);
  for (const flag of ["--count", "--steps", "--seed", "--threads", "--trace", "--json"])
    expect(stdout).toContain(flag);
});

test("a bad flag fails with a message and no stack trace", () => {
  const { status, stdout, stderr } = sim("--count", "lots");
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toBe(
    'sim: --count must be a whole number from 1 to 200,000, not "lots".\n' +
      '"npm run sim -- --help" lists the options.\n',
  );
});

test.each([
  ["--count=200001", "--count must be"],
  ["--steps=0", "--steps must be"],
  ["--seed=1.5", "--seed must be"],
  ["--threads=0", "--threads must be"],
  ["--seed", "argument missing"],
  ["--trace=", "--trace needs"],
  ["--fast", "--fast"],
  ["100", "100"],
])("%s is refused", (argument, message) => {
  expect(() => parseFlags([argument])).toThrow(message);
});

test.each([
  [true, ["\r\x1b[KStep 1 of 2 (50%)", "\r\x1b[K"]],
  [undefined, []],
])("progress is shown and then wiped, only on a terminal (isTTY: %s)", (isTTY, expected) => {
  const written: string[] = [];
  [1, 2].forEach(progressLine({ isTTY, write: (text) => written.push(text) }, 2));
  expect(written).toEqual(expected);
});
