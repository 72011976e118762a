import { World } from "hookwork";
import { Recorder, Span } from "hookwork/overlay";
import { describe, expect, test } from "vitest";
import { recorded } from "./recorded.js";

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

test("each figure is that of the calls in the frames that are kept", () => {
  const { world, busy, step, timing } = recorded({ capacity: 200 });
  const spent: number[] = [];
  busy("work", () => spent[spent.push(1 + Math.floor(1000 * world.random())) - 1]);
  busy("rest", 3);
  step(450);
  const kept = spent.slice(-200);
  const sorted = [...kept].sort((a, b) => a - b);
  expect(timing("work")).toEqual({
    name: "work",
    kind: "system",
    calls: 200,
    total: sum(kept),
    mean: sum(kept) / 200,
    last: kept[199],
    median: sorted[99],
    p99: sorted[197],
    worst: sorted[199],
    isCoarse: false,
  });
  expect(timing("step")).toMatchObject({ kind: "step", total: sum(kept) + 600 });
});

test("a system that has not run has no figures", () => {
  const { busy, step, timing } = recorded();
  busy("off", 1).enabled = false;
  step();
  const { calls, mean, last, median, p99, worst, isCoarse } = timing("off");
  expect([calls, isCoarse]).toEqual([0, false]);
  expect([mean, last, median, p99, worst]).toEqual(Array(5).fill(undefined));
});

test("a system is charged for its deferred calls, and only on its own turns", () => {
  const { world, spend, busy, step, timing } = recorded();
  world.system("slow", () => world.defer(spend, 5), { every: 3 });
  busy("next", 1);
  step(9);
  expect(timing("slow")).toMatchObject({ calls: 3, median: 5 });
  expect(timing("next")).toMatchObject({ calls: 9, worst: 1 });
});

test("an added system shows at once, and a removed one until its frames have gone", () => {
  const { recorder, busy, step } = recorded({ capacity: 3 });
  const names = () => recorder.timings().map(({ name }) => name);
  const old = busy("old", 1);
  step();
  old.remove();
  busy("new", 2);
  step(2);
  expect(names()).toEqual(["new", "old", "step"]);
  step();
  expect(names()).toEqual(["new", "step"]);
});

test("a system that throws is timed, and so are the steps after it", () => {
  const { world, recorder, spend, busy, step, timing } = recorded();
  world.system("faulty", () => {
    spend(4);
    if (world.tick === 1) throw new Error("boom");
  });
  busy("later", 1);
  expect(step).toThrow("boom");
  step();
  expect(recorder.frames().map(({ duration }) => duration)).toEqual([4, 5]);
  expect([timing("faulty").calls, timing("later").calls]).toEqual([2, 1]);
});

test.each(["step", "manual"] as const)(
  "30 s in a hidden tab is no system's time (by %s)",
  (frameBy) => {
    const { world, recorder, spend, busy, step, timing } = recorded({ capacity: 10, frameBy });
    const draw = new Span(world, "draw");
    busy("move", 2);
    const frames = (count: number) => {
      for (let i = 0; i < count; i++) {
        step();
        if (frameBy === "manual") recorder.endFrame();
      }
    };
    frames(5);
    draw.begin();
    spend(30_000);
    frames(1);
    expect([timing("move").worst, timing("step").worst]).toEqual([2, 2]);
    frames(10);
    expect(recorder.frames().map(({ duration }) => duration)).toEqual(Array(10).fill(2));
    expect(timing("draw")).toBeUndefined();
  },
);

describe("with a coarse clock", () => {
  test("the mean of a short system is right, and no single reading is passed off as its time", () => {
    const { world, recorder, spend, busy, step, timing } = recorded({ capacity: 5000 }, 0.1);
    busy("short", 0.01);
    busy("middling", 0.45);
    busy("long", 3.03);
    for (let i = 0; i < 5000; i++) {
      spend(10 + world.random());
      step();
    }
    expect(recorder.resolution).toBeCloseTo(0.1, 6);
    const { mean, last, median, p99, worst, isCoarse } = timing("short");
    expect(Math.abs(mean! / 0.01 - 1)).toBeLessThan(0.15);
    expect([last, median, p99, worst]).toEqual(Array(4).fill(undefined));
    expect([isCoarse, timing("middling").isCoarse, timing("long").isCoarse]).toEqual([
      true,
      true,
      false,
    ]);
    expect(timing("middling").mean).toBeCloseTo(0.45, 2);
    expect(timing("long").median).toBeCloseTo(3, 6);
  });

  test("a spike in a short system still shows", () => {
    const { world, busy, step, timing } = recorded({}, 1);
    busy("spiky", () => (world.tick === 50 ? 8 : 0.125));
    step(200);
    expect(timing("spiky")).toMatchObject({ median: undefined, p99: undefined, worst: 8 });
  });

  test("calls that it has never seen take time have no mean", () => {
    const { busy, step, timing } = recorded({}, 100);
    busy("short", 0.01);
    step(20);
    expect(timing("short")).toMatchObject({
      calls: 20,
      mean: undefined,
      worst: undefined,
      isCoarse: true,
    });
  });

  test("the grain is known before the first step", () => {
    let reads = 0;
    const now = () => Math.floor(reads++ / 500) * 0.25;
    expect(new Recorder(new World(), { now }).resolution).toBe(0.25);
  });
});

test("the real clock gives times above zero", () => {
  const world = new World();
  const recorder = new Recorder(world);
  world.system("wait", () => {
    for (const end = performance.now() + 2; performance.now() < end;);
  });
  world.step(1);
  expect(recorder.timings()[0].total).toBeGreaterThanOrEqual(2);
  expect(recorder.resolution).toBeGreaterThan(0);
});

test("a clock that jumps back, or fails, gives no negative or NaN time", () => {
  const { clock, recorder, spend, step, world } = recorded();
  world.system("odd", () => (world.tick === 1 ? spend(-5) : (clock.time = NaN)));
  step(2);
  expect(recorder.timings().map(({ total }) => total)).toEqual([0, 0]);
});

describe("a span", () => {
  test("is timed by every recorder of its world, apart from a system of its name", () => {
    const { world, recorder, now, spend, busy, step } = recorded();
    const draw = new Span(world, "draw");
    const second = new Recorder(world, { now });
    const stranger = new Recorder(new World(), { now });
    busy("draw", 1);
    draw.begin();
    spend(4);
    draw.end();
    step();
    stranger.endFrame();
    const totals = (of: Recorder) => of.timings().map(({ kind, total }) => [kind, total]);
    expect(totals(recorder)).toEqual([
      ["system", 1],
      ["step", 1],
      ["span", 4],
    ]);
    expect(totals(second)).toEqual(totals(recorder));
    expect(totals(stranger)).toEqual([["step", 0]]);
  });

  test("times only its outermost pair, and ignores an end with no beginning", () => {
    const { world, recorder, spend, timing } = recorded();
    const span = new Span(world, "search");
    for (const call of ["end", "begin", "begin", "end", "end", "end"] as const) {
      span[call]();
      spend(1);
    }
    recorder.endFrame();
    expect(timing("search")).toMatchObject({ calls: 1, total: 3 });
  });

  test("that is left open ends with the frame", () => {
    const { world, recorder, spend, timing } = recorded({ frameBy: "manual" });
    const span = new Span(world, "draw");
    span.begin();
    spend(3);
    recorder.endFrame();
    spend(5);
    span.end();
    recorder.endFrame();
    expect(timing("draw")).toMatchObject({ calls: 1, total: 3 });
  });

  test("needs a world and a name", () => {
    expect(() => new Span(new World(), "")).toThrow("A name must be");
    expect(() => new Span({} as World, "draw")).toThrow(/world/i);
  });
});
