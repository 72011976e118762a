import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Loop, World } from "hookwork";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { buildLibrary } from "../support/library.js";
import { boom } from "../support/errors.js";
import { EXPECTED } from "./real-run.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a loop runs in Node and in its worker, and both exit once it stops", async () => {
  const folder = mkdtempSync(join(tmpdir(), "hookwork-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "hookwork.mjs"), await buildLibrary());
  const main = `
    import { isMainThread, Worker } from "node:worker_threads";
    import * as hookwork from "./hookwork.mjs";
    import { realRun } from "${new URL("real-run.js", import.meta.url)}";
    if (isMainThread) new Worker(new URL(import.meta.url));
    console.log(JSON.stringify(await realRun(hookwork)));`;
  writeFileSync(join(folder, "main.mjs"), main);
  const output = execFileSync(process.execPath, ["main.mjs"], { cwd: folder, timeout: 30_000 });
  expect(String(output)).toBe(`${JSON.stringify(EXPECTED)}\n`.repeat(2));
});

test.each([0.2, 1, 20, 60, 128, 1000])("timers keep a rate of %f, evenly", (rate) => {
  vi.useFakeTimers();
  const times: number[] = [];
  const loop = new Loop({ step: () => times.push(performance.now()) }, { rate });
  loop.start();
  vi.advanceTimersByTime(10_000.5);
  loop.stop();
  expect([times.length, vi.getTimerCount()]).toEqual([10 * rate, 0]);
  expect(times.filter((time, i) => Math.abs(time - (1000 * (i + 1)) / rate) > 1.01)).toEqual([]);
});

test("timers take over where animation frames are refused, and draw 60 times a second", () => {
  vi.useFakeTimers();
  vi.stubGlobal("requestAnimationFrame", boom);
  const world = new World();
  const draw = vi.fn();
  const loop = new Loop(world, { rate: 2, draw });
  loop.start();
  vi.advanceTimersByTime(1005);
  loop.stop();
  expect([world.tick, draw.mock.calls.length, vi.getTimerCount()]).toEqual([2, 60, 0]);
});
