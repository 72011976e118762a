import { List } from "hookwork";
import { Span, type Recorder } from "hookwork/overlay";
import { expect, test } from "vitest";
import { recorded } from "./recorded.js";

interface TraceEvent {
  name: string;
  ph: string;
  tid: number;
  ts: number;
  dur: number;
  args: Record<string, unknown>;
}

const eventsOf = (recorder: Recorder, phase: string) =>
  (JSON.parse(recorder.trace()) as { traceEvents: TraceEvent[] }).traceEvents.filter(
    ({ ph }) => ph === phase,
  );

test("a trace has frames, steps, systems and spans on named tracks, in microseconds", () => {
  const { world, recorder, spend, busy, step } = recorded({ frameBy: "manual" });
  const name = 'a "b"\n</script>';
  const list = new List(world, name);
  const draw = new Span(world, "draw");
  busy("move", 1.5);
  busy(name, 0.25);
  world.spawn(list);
  step();
  draw.begin();
  spend(2);
  recorder.endFrame();

  const tracks = eventsOf(recorder, "M").filter(({ name }) => name === "thread_name");
  const trackOf = (tid: number) => tracks.find((track) => track.tid === tid)?.args.name;
  expect(
    eventsOf(recorder, "X").map(({ tid, name, ts, dur }) => [trackOf(tid), name, ts, dur]),
  ).toEqual([
    ["Frames", "frame", 1_000_000, 3750],
    ["Steps", "step", 1_000_000, 1750],
    ["Steps", "move", 1_000_000, 1500],
    ["Steps", name, 1_001_500, 250],
    ["draw", "draw", 1_001_750, 2000],
  ]);
  expect(eventsOf(recorder, "C")).toMatchObject([
    { name: "entities", ts: 1_003_750, args: { alive: 1 } },
    { name, args: { size: 1, links: 1, unlinks: 0 } },
  ]);
});

test.each([0, 0.1])("the slices of each track nest, with a grain of %d", (grain) => {
  const { world, recorder, spend, step } = recorded({ capacity: 20 }, grain);
  const spans = ["a", "b"].map((name) => new Span(world, name));
  for (let i = 0; i < 6; i++) {
    world.system(`s${i}`, () => {
      spans[i % 2][world.random() < 0.5 ? "begin" : "end"]();
      spend(world.random() / 7);
    });
  }
  step(50);
  const slices = eventsOf(recorder, "X");
  expect(slices.filter(({ name }) => name === "s0")).toHaveLength(20);
  const straddles = (a: TraceEvent, b: TraceEvent) =>
    a.tid === b.tid && a.ts < b.ts && b.ts < a.ts + a.dur && a.ts + a.dur < b.ts + b.dur;
  expect(slices.filter((a) => slices.some((b) => straddles(a, b)))).toEqual([]);
});

test("names that Chrome would take for its own events are set apart by a space", () => {
  const { recorder, busy, step } = recorded();
  const taken = [
    "Paint",
    "TimerFire",
    "EventDispatch",
    "thread_name",
    "PaintTimingVisualizer::Viewport",
  ];
  for (const name of [...taken, "Painter", "paint"]) busy(name, 1);
  step();
  const names = eventsOf(recorder, "X").map(({ name }) => name);
  expect(names.slice(2)).toEqual([...taken.map((name) => `${name} `), "Painter", "paint"]);
});

test("with no frames it is still a trace", () => {
  expect(eventsOf(recorded().recorder, "X")).toEqual([]);
});
