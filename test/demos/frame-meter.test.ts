import { expect, test } from "vitest";
import { FrameMeter } from "../../demos/particles/page/frame-meter.js";

/** The timestamps of a display, rounded as a browser rounds them. */
const frames = (hertz: number, seconds: number, start = 0): number[] =>
  Array.from(
    { length: hertz * seconds + 1 },
    (_, i) => start + Math.round((10_000 * i) / hertz) / 10,
  );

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
