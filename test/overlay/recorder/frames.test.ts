import { checksum, restore, snapshot, World } from "hookwork";
import { Recorder, Span } from "hookwork/overlay";
import { expect, test } from "vitest";
import { recorded } from "./recorded.js";

test("the latest frames are kept, oldest first", () => {
  const { world, recorder, spend, busy, step } = recorded({ capacity: 2 });
  busy("work", () => world.spawn());
  for (let i = 0; i < 3; i++) {
    spend(10);
    step();
  }
  expect(recorder.frames()).toMatchObject([
    { index: 1, start: 1021, duration: 2, tick: 2, steps: 1, entities: 2 },
    { index: 2, start: 1033, duration: 3, tick: 3, steps: 1, entities: 3 },
  ]);
  expect(recorder.frames(1)).toEqual(recorder.frames().slice(1));
  expect(recorder.frames(0)).toEqual([]);
});

test("manual frames leave no gaps, and hold any number of steps", () => {
  const { world, recorder, spend, busy, step, timing } = recorded({ frameBy: "manual" });
  busy("move", 2);
  const saved = snapshot(world);
  for (const steps of [1, 0, 8]) {
    restore(world, saved);
    step(steps);
    spend(5);
    recorder.endFrame();
  }
  expect(recorder.frames()).toMatchObject([
    { start: 1000, duration: 7, steps: 1, tick: 1 },
    { start: 1007, duration: 5, steps: 0, tick: 0, times: [] },
    { start: 1012, duration: 21, steps: 8, times: [{ name: "step" }, { calls: 8, total: 16 }] },
  ]);
  expect(timing("move")).toMatchObject({ calls: 9, worst: 2 });
});

test("frames of any length keep all their calls, as the ring wraps and grows", () => {
  const { world, recorder, busy, step } = recorded({ frameBy: "manual", capacity: 4 });
  busy("work", () => world.tick);
  const model: number[] = [];
  for (let frame = 0; frame < 60; frame++) {
    let total = 0;
    for (let n = Math.floor(2 * frame * world.random()); n >= 0; n--, total += world.tick) step();
    model.push(total);
    recorder.endFrame();
    expect(recorder.frames().map(({ times }) => times[1].total)).toEqual(model.slice(-4));
  }
});

test("a frame that never ends is cut, so that memory stays bounded", () => {
  const { world, recorder, spend } = recorded({ frameBy: "manual", capacity: 4 });
  const span = new Span(world, "tiny");
  for (let i = 0; i < 2 ** 19 + 10; i++) {
    span.begin();
    spend(1);
    span.end();
  }
  recorder.endFrame();
  expect(recorder.frames()).toMatchObject([{ index: 1, times: [{ calls: 10, total: 10 }] }]);
});

test("own times count each moment once, however spans nest or overlap", () => {
  const { world, recorder, spend, step } = recorded({ frameBy: "manual" });
  const [all, a, b] = ["all", "a", "b"].map((name) => new Span(world, name));
  world.system("think", () => {
    spend(1);
    a.begin();
    spend(2);
    b.begin();
    spend(4);
    a.end();
    spend(8);
    b.end();
  });
  all.begin();
  step();
  spend(16);
  all.end();
  recorder.endFrame();
  expect(recorder.frames()[0].times.map(({ name, total, own }) => [name, total, own])).toEqual([
    ["all", 31, 16],
    ["step", 15, 0],
    ["think", 15, 1],
    ["a", 6, 2],
    ["b", 12, 12],
  ]);
});

test("a frame that is ended during a step ends with that step", () => {
  const { world, recorder, busy, step } = recorded({ frameBy: "manual" });
  world.system("end", () => recorder.endFrame());
  busy("after", 2);
  step(2);
  expect(recorder.frames().map(({ steps, duration }) => [steps, duration])).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test("a pause keeps the frames, and leaves out the time and the frame that it cut short", () => {
  const { recorder, busy, step } = recorded({ frameBy: "manual" });
  busy("move", 2);
  step();
  recorder.endFrame();
  step();
  recorder.pause();
  step(5);
  recorder.endFrame();
  expect([recorder.isPaused, recorder.frames().length]).toEqual([true, 1]);
  recorder.resume();
  recorder.resume();
  step();
  recorder.endFrame();
  expect(recorder.frames()[1]).toMatchObject({ index: 1, start: 1014, duration: 2, steps: 1 });
});

test("a step that a recorder joins or leaves halfway is not recorded", () => {
  const { world, recorder, busy, step, timing } = recorded();
  busy("before", 1);
  world.system("switch", () => (world.tick === 1 ? recorder.pause() : recorder.resume()));
  busy("after", 2);
  step(3);
  expect(recorder.frames().map(({ tick }) => tick)).toEqual([3]);
  expect([timing("before").total, timing("after").total]).toEqual([1, 2]);
});

test("clear forgets the frames, and recording goes on", () => {
  const { recorder, busy, step, timing } = recorded();
  busy("move", 2);
  step(3);
  recorder.clear();
  expect([recorder.frames(), timing("move").calls]).toEqual([[], 0]);
  step();
  expect([recorder.frames()[0].index, timing("move").calls]).toEqual([3, 1]);
});

test("once closed, it reads no clock, and its frames can still be read", () => {
  const { world, recorder, clock, busy, step } = recorded();
  const span = new Span(world, "draw");
  busy("move", 2);
  step();
  recorder.close();
  recorder.close();
  recorder.resume();
  clock.reads = 0;
  span.begin();
  step();
  span.end();
  recorder.endFrame();
  expect([clock.reads, recorder.isPaused, recorder.frames().length]).toEqual([0, true, 1]);
});

test("recording is no part of the world's state", () => {
  const { world, step } = recorded();
  const plain = new World({ capacity: 4096, seed: 7 });
  step();
  plain.step(1 / 60);
  expect(checksum(world)).toBe(checksum(plain));
});

test.each([
  [{ capacity: 0 }, "capacity of a Recorder"],
  [{ capacity: 1.5 }, "capacity of a Recorder"],
  [{ capacity: 1e9 }, "from 1 to 100000"],
  [{ frameBy: "tick" }, '"step", "manual"'],
  [{ now: 5 }, "must be a function"],
  [{ now: () => 1n }, "a finite number"],
  [{ frames: 5 }, "An option of a Recorder"],
  [null, "must be an object"],
])("the options %o are refused", (options, message) => {
  expect(() => new Recorder(new World(), options as never)).toThrow(message);
});
