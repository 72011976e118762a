import { Loop, ManualClock, World, type LoopOptions } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { scene, STEP } from "./scene.js";

test("a paused loop draws the newest state, and resumes where it was", () => {
  const { frames, loop, seen } = scene({ rate: 100 });
  frames(15);
  loop.pause();
  expect(frames(500, 3)).toEqual([0, 0]);
  loop.step();
  expect([loop.isPaused, loop.isRunning, seen.dts.length]).toEqual([true, true, 2]);
  loop.resume();
  expect(frames(5)).toEqual([1]);
  expect(seen.alphas).toEqual([0.5, 1, 1, 0]);
});

test("start and stop may be repeated, and the time between them is not made up", () => {
  const { frames, loop, seen } = scene();
  loop.start();
  expect(frames(STEP)).toEqual([1]);
  loop.stop();
  loop.stop();
  expect([loop.isRunning, ...frames(500)]).toEqual([false, 0]);
  loop.start();
  expect([frames(STEP), seen.alphas.length]).toEqual([[1], 2]);
});

test("frame drives a world with no clock, and its first call only draws", () => {
  const world = new World();
  const draws: number[][] = [];
  const loop = new Loop(world, { rate: 10, draw: (...both) => draws.push(both) });
  expect([loop.frame(7000), loop.frame(7250)]).toEqual([0, 2]);
  expect([world.tick, world.time, loop.isRunning]).toEqual([2, 0.2, false]);
  expect(draws.flat()).toEqual([0, 7000, 0.5, 7250]);
});

test.each([
  ["pause", [1, 1]],
  ["stop", []],
] as const)("%s inside a step drops the rest of the frame's steps", (method, alphas) => {
  const { frames, loop, on, seen } = scene();
  on.step = () => loop[method]();
  expect(frames(4 * STEP, STEP)).toEqual([1, 0]);
  expect(seen.alphas).toEqual(alphas);
});

test("a restart inside draw leaves one frame waiting, not two", () => {
  const { frames, loop, on, seen } = scene();
  on.draw = () => [loop.stop(), loop.start()];
  expect([frames(STEP, STEP, STEP), seen.alphas.length]).toEqual([[1, 1, 1], 3]);
});

test("draw may step, but a step may not, and neither may run a frame", () => {
  const { frames, loop, on } = scene();
  const frame = () => expectError(() => loop.frame(0), "REENTRANT_CALL", "loop.frame");
  on.step = () => [frame(), expectError(() => loop.step(), "REENTRANT_CALL", "loop.step")];
  on.draw = () => [frame(), loop.step()];
  expect(frames(STEP, STEP)).toEqual([2, 2]);
});

test.each(["step", "draw"] as const)("a %s that throws stops the loop until start", (callback) => {
  const { frames, loop, on, seen } = scene();
  on[callback] = boom;
  expectBoom(() => frames(3 * STEP));
  expect([seen.dts.length, seen.alphas.length]).toEqual(callback === "step" ? [1, 0] : [3, 1]);
  expect([loop.isRunning, ...frames(STEP)]).toEqual([false, 0]);
  on[callback] = () => {};
  loop.start();
  expect(frames(STEP)).toEqual([1]);
});

test("an error in a direct call goes to the caller, and the loop runs on", () => {
  const { frames, loop, on, clock } = scene();
  on.step = boom;
  expectBoom(() => loop.step());
  expectBoom(() => loop.frame(3 * STEP));
  on.step = () => {};
  loop.frame(clock.now());
  expect(frames(STEP)).toEqual([1]);
});

test("loops share a manual clock, and one that throws costs the other no frame", () => {
  const clock = new ManualClock();
  const world = new World();
  for (const target of [{ step: boom }, world]) new Loop(target, { clock }).start();
  expectBoom(() => clock.advance(STEP));
  clock.advance(STEP);
  expect([world.tick, clock.now()]).toEqual([2, 2 * STEP]);
});

test.each(
  Object.entries({
    rate: [0, -1, NaN, Infinity, 5e-324, "60", null],
    maxSteps: [0, 1.5, Infinity],
    budget: [-1, NaN, "10"],
    draw: [1, null],
    clock: [null, { now: Date.now }, { request() {} }],
    fps: [60],
  }),
)("a bad %s option is refused by name", (name, values) => {
  for (const value of values) {
    const options = { [name]: value } as LoopOptions;
    expectError(() => new Loop({ step() {} }, options), "INVALID_ARGUMENT", name);
  }
});

test("a bad target, time or scale is refused, and changes nothing", () => {
  const { frames, loop, clock } = scene();
  expectError(() => new Loop(boom as never), "INVALID_ARGUMENT", "step method");
  for (const bad of [NaN, Infinity, undefined as never]) {
    expectError(() => loop.frame(bad), "INVALID_ARGUMENT", "time");
  }
  for (const bad of [-1, NaN, Infinity]) {
    expectError(() => (loop.timeScale = bad), "INVALID_ARGUMENT", "timeScale");
    expectError(() => clock.advance(bad), "INVALID_ARGUMENT", "advance");
  }
  expect(frames(STEP)).toEqual([1]);
});
