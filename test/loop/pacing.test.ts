import fc from "fast-check";
import { Loop } from "hookwork";
import { expect, test } from "vitest";
import { forAll, PATIENT } from "../support/property.js";
import { repeat, scene, STEP } from "./scene.js";

/** The steps in each of `count` frames, of which the i-th comes at `timeOf(i)`. */
function stepsAt(count: number, timeOf: (i: number) => number) {
  const loop = new Loop({ step() {} });
  loop.frame(timeOf(0));
  return Array.from({ length: count }, (_, i) => loop.frame(timeOf(i + 1)));
}
const total = (steps: number[]) => steps.reduce((sum, n) => sum + n, 0);
const uneven = (steps: number[], usual = 1) => steps.filter((n) => n !== usual);
/** Up to 2 ms either way, in no simple pattern. */
const jitter = (i: number) => 2 * Math.sin(i * i);

test.each([30, 60, 75, 120, 144, 240])("a display of %i Hz gets 60 steps in every second", (hz) => {
  const { frames, seen } = scene();
  for (let i = 0; i < 10; i++) expect(total(frames(...repeat(hz, 1000 / hz)))).toBe(60);
  expect(new Set(seen.dts)).toEqual(new Set([1 / 60]));
});

test.each([0.1, 1, 2])("60 Hz timestamps in units of %f ms give one step a frame", (unit) => {
  for (const start of [0, 0.7, 1234.56]) {
    expect(uneven(stepsAt(5000, (i) => unit * Math.floor((start + i * STEP) / unit)))).toEqual([]);
  }
});

test("jitter gives one step a frame at 60 Hz, and two at 30 Hz", () => {
  expect(uneven(stepsAt(20_000, (i) => i * STEP + jitter(i + 2)))).toEqual([]);
  expect(
    uneven(
      stepsAt(5000, (i) => 2 * i * STEP + jitter(i + 2)),
      2,
    ),
  ).toEqual([]);
});

test("from any phase, jitter costs one uneven frame at most", PATIENT, () => {
  forAll(fc.nat(1000), 100, (phase) => {
    const steps = stepsAt(500, (i) => (i === 0 ? 0 : (i + phase / 1000) * STEP + jitter(i)));
    expect(uneven(steps.slice(40)).length).toBeLessThanOrEqual(1);
  });
});

test.each([
  [59.94, repeat(60, 2)],
  [60.06, repeat(60, 0)],
])("a display of %f Hz gains or loses single steps, and does not drift", (hz, slips) => {
  const steps = stepsAt(60_000, (i) => (i * 1000) / hz + jitter(i) / 2);
  expect(uneven(steps)).toEqual(slips);
});

test.each([50, 75, 144])("at %i Hz, the time drawn moves evenly", (hz) => {
  const { frames, seen, loop } = scene();
  frames(...repeat(20, 1000 / hz));
  for (let i = 21; i < 200; i++) {
    frames(1000 / hz);
    expect(seen.dts.length + loop.alpha).toBeCloseTo((60 * i) / hz, 5);
  }
});

test("30 seconds in a hidden tab run one step, and then the usual pace", () => {
  expect(scene().frames(STEP, 30_000, STEP, STEP)).toEqual([1, 1, 1, 1]);
});

test("a late frame runs maxSteps, and drops the other whole steps", () => {
  expect(scene().frames(1000, STEP)).toEqual([5, 1]);
  const { frames, seen } = scene({ rate: 100, maxSteps: 2 });
  expect(frames(75, 10)).toEqual([2, 1]);
  expect(seen.alphas).toEqual([0.5, 0.5]);
});

test.each([
  [0, 1],
  [10, 3],
  [100, 5],
])("a budget of %i ms allows %i steps of 4 ms", (budget, steps) => {
  const { frames, on, clock, seen } = scene({ budget });
  on.step = () => clock.advance(4);
  expect(frames(5 * STEP)).toEqual([steps]);
  expect(seen.alphas).toHaveLength(1);
});

test.each([
  [1, 3600, STEP, 60],
  [0.1, 3600, STEP, 6],
  [1, 100, 1005, 100],
  [0.25, 100, 2000, 50],
])("a rate of %f works over %i frames of %f ms", (rate, count, ms, steps) => {
  expect(total(scene({ rate }).frames(...repeat(count, ms)))).toBe(steps);
});

test("time that runs backward counts as none, and is measured from there", () => {
  expect(stepsAt(3, (i) => [5000, 100, 100, 100 + STEP][i])).toEqual([0, 0, 1]);
});

test("timeScale changes how often steps come, and not their dt", () => {
  const { frames, loop, seen } = scene();
  loop.timeScale = 0.5;
  expect(frames(...repeat(5, STEP))).toEqual([0, 1, 0, 1, 0]);
  loop.timeScale = 0;
  expect(frames(500)).toEqual([0]);
  expect(loop.alpha).toBeCloseTo(0.5);
  loop.timeScale = 3;
  expect(frames(STEP, STEP)).toEqual([3, 3]);
  loop.timeScale = Number.MAX_VALUE;
  expect(frames(STEP)).toEqual([5]);
  loop.timeScale = 1;
  expect(frames(STEP)).toEqual([1]);
  expect(new Set(seen.dts)).toEqual(new Set([loop.dt]));
});
