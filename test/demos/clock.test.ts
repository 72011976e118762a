import { expect, test } from "vitest";
import { FrameMeter, StepClock } from "../../demos/particles/page/clock.js";

/** The timestamps of a display, rounded as a browser rounds them. */
const frames = (hertz: number, seconds: number, start = 0): number[] =>
  Array.from(
    { length: hertz * seconds + 1 },
    (_, i) => start + Math.round((10_000 * i) / hertz) / 10,
  );

test.each([30, 60, 120, 144])("a display of %i Hz gets 60 steps a second", (hertz) => {
  const clock = new StepClock();
  const steps = frames(hertz, 10, 1234.5).reduce((sum, now) => sum + clock.advance(now), 0);
  expect(steps + clock.fraction).toBeCloseTo(600, 5);
});

test("30 seconds in a hidden tab are not caught up with", () => {
  const clock = new StepClock();
  clock.advance(0);
  clock.restart();
  expect([30_000, 30_017, 30_034].map((now) => clock.advance(now))).toEqual([0, 1, 1]);
});

test("nor is a stall that comes without warning", () => {
  const clock = new StepClock();
  expect([0, 30_001, 30_018, 30_035].map((now) => clock.advance(now))).toEqual([0, 4, 1, 1]);
});

test("the frame rate is right from the first sample after a hidden tab", () => {
  const meter = new FrameMeter();
  const rates = (times: number[]) =>
    times
      .flatMap((now) => meter.countFrame(now) ?? [])
      .map((sample) => Math.round(sample.framesPerSecond));
  expect(rates(frames(120, 1))).toEqual([120, 120]);
  meter.restart();
  expect(rates(frames(60, 1, 31_000))).toEqual([60, 60]);
});

test("the step time is the mean of the steps in a sample, and holds through a pause", () => {
  const meter = new FrameMeter();
  meter.countFrame(0);
  meter.countStep(2);
  meter.countStep(5);
  expect(meter.countFrame(500)?.msPerStep).toBe(3.5);
  expect(meter.countFrame(1000)?.msPerStep).toBe(3.5);
});
