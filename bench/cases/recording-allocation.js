import { SpatialHash, World, f32 } from "../../dist/index.js";
import { Recorder, Span } from "../../dist/overlay.js";

export const title = "Allocation: recording 8 systems, a span and a grid";
export const unit = "100 steps";
export const size = 100;
export const repeats = 1000;
export const target = { bytes: 100 };

const record = (options) => (steps) => {
  const world = new World({ capacity: 1000 });
  const Position = world.component("Position", { x: f32, y: f32 });
  const grid = new SpatialHash(world, "grid", { position: [Position.x, Position.y], cellSize: 2 });
  const e = world.spawn(Position, grid);
  const search = new Span(world, "search");
  let found = 0;
  const count = () => found++;
  for (let i = 0; i < 7; i++) world.system(`relink ${i}`, () => grid.erase(e) && grid.insert(e));
  world.system("search", () => {
    search.begin();
    grid.eachInRadius(0, 0, 1, count);
    search.end();
  });
  const recorder = new Recorder(world, options());
  function run() {
    for (let i = 0; i < steps; i++) world.step(1);
  }
  return { run, answer: () => `${found} found, ${recorder.frames().length} frames` };
};

/** An engine may box each result of its own clock, so the target is for a clock of integers. */
function counting() {
  let time = 0;
  return { now: () => time++ };
}

export const contenders = { hookwork: record(counting), "real clock": record(() => ({})) };
