import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { parseFlags } from "../../demos/particles/cli/flags.js";
import { measure, type Report } from "../../demos/particles/cli/measure.js";
import { progressLine } from "../../demos/particles/cli/output.js";

const SYSTEMS = ["hand", "emit", "collide", "move", "settle", "expire", "topple", "fade"];

const sim = (...args: string[]) =>
  spawnSync(process.execPath, ["--import", "tsx", "demos/particles/cli/main.ts", ...args], {
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
    encoding: "utf8",
  });

test("--json prints one object, for the same run as any other with that seed, on any threads", async () => {
  const { status, stdout, stderr } = sim(
    "--count",
    "500",
    "--steps",
    "40",
    "--seed",
    "3",
    "--threads",
    "2",
    "--json",
  );
  expect([status, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout) as Report;
  expect(report).toMatchObject({ count: 500, steps: 40, seed: 3, threads: 2 });
  expect(Object.keys(report.systems)).toEqual(SYSTEMS);
  expect(report.systems.move).toBeGreaterThan(0);
  expect(report.msPerStep).toBeGreaterThan(Object.values(report.systems).reduce((a, b) => a + b));
  expect(report.containers.active + report.containers.sleeping).toBe(report.particles);
  const { containers, checksum } = await measure({ count: 500, steps: 40, seed: 3, threads: 1 });
  expect(report).toMatchObject({ containers, checksum });
});

test("the table has a time for each system and a size for each container", () => {
  const { stdout } = sim("--count=300", "--steps=5");
  for (const name of SYSTEMS)
    expect(stdout).toMatch(new RegExp(`^${name} +\\d+\\.\\d{3} +\\d+%$`, "m"));
  for (const tag of ["active", "sleeping", "activeGrid", "sleepingGrid", "expiry", "emittedBy"]) {
    expect(stdout).toMatch(new RegExp(`^${tag} +\\d+$`, "m"));
  }
});

test("--help names every flag", () => {
  const { status, stdout } = sim("--help");
  expect(status).toBe(0);
  for (const flag of ["--count", "--steps", "--seed", "--threads", "--json"])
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
