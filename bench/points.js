// The work of the spatial cases: points that move, and three ways to index them.
import { f32, SpatialHash, World } from "../dist/index.js";
import { createRandom } from "./random.js";

/** The size of a cell, and the distance within which two points are a pair. */
export const CELL = 8;
const POINTS_PER_CELL = 0.45;
const POINTS_PER_CLUSTER = 1000;
/** Two thirds of a cluster lie within this of its middle, on each axis. */
const CLUSTER_SPREAD = 4 * CELL;
const SWAY_STEPS = 16;

const sideFor = (size) => Math.sqrt(size / POINTS_PER_CELL) * CELL;

export function evenly(size, random) {
  const side = sideFor(size);
  return () => [random() * side, random() * side];
}

/** The same field, with the points in clumps that are about twenty times as dense at the middle. */
export function inClusters(size, random) {
  const middles = Array.from({ length: size / POINTS_PER_CLUSTER }, evenly(size, random));
  const bell = () => 2 * CLUSTER_SPREAD * (random() + random() + random() - 1.5);
  return () => middles[Math.floor(random() * middles.length)].map((at) => at + bell());
}

/**
 * Gives a function that moves points 1 to `size`. They turn back now and then, or else they would
 * thin out, and a contender that fits in more runs would get easier ones.
 */
export function createSway(size, { x, y, vx, vy }) {
  let steps = 0;
  return () => {
    const sign = steps++ % (2 * SWAY_STEPS) < SWAY_STEPS ? 1 : -1;
    for (let i = 1; i <= size; i++) {
      x[i] += sign * vx[i];
      y[i] += sign * vy[i];
    }
  };
}

/** Places points 1 to `size`, and returns a function that moves each up to an eighth of a cell. */
function scatter(size, layout, x, y) {
  const random = createRandom();
  const place = layout(size, random);
  for (let i = 1; i <= size; i++) [x[i], y[i]] = place();
  const [vx, vy] = [x, y].map(() =>
    Float32Array.from({ length: size + 1 }, () => ((2 * random() - 1) * CELL) / 8),
  );
  return createSway(size, { x, y, vx, vy });
}

function plainPoints(size, layout) {
  const [x, y] = [new Float32Array(size + 1), new Float32Array(size + 1)];
  return { x, y, move: scatter(size, layout, x, y) };
}

/** Counts what is found, and sums something that depends on which they are. */
export function createTally() {
  const tally = new Int32Array(2);
  const visit = (a, b) => {
    tally[0]++;
    tally[1] += a ^ b;
  };
  return { visit, answer: () => tally.join() };
}

export function inGrid(size, layout) {
  const world = new World({ capacity: size });
  const Position = world.component("Position", { x: f32, y: f32 });
  const { x, y } = Position;
  const grid = new SpatialHash(world, "grid", { position: [x, y], cellSize: CELL });
  world.spawnMany(size, world.prefab(Position, grid));
  return { grid, move: scatter(size, layout, x, y) };
}

/** Both peers are static, so `rebuild` makes a new index. Their item `i` is point `i + 1`. */
export async function inKdbush(size, layout) {
  const { default: KDBush } = await import("kdbush");
  const { x, y, move } = plainPoints(size, layout);
  function rebuild() {
    const index = new KDBush(size, 16, Float32Array);
    for (let i = 1; i <= size; i++) index.add(x[i], y[i]);
    return index.finish();
  }
  return { move, rebuild };
}

export async function inFlatbush(size, layout) {
  const { default: Flatbush } = await import("flatbush");
  const { x, y, move } = plainPoints(size, layout);
  function rebuild() {
    const index = new Flatbush(size, 16, Float32Array);
    for (let i = 1; i <= size; i++) index.add(x[i], y[i]);
    index.finish();
    return index;
  }
  return { x, y, move, rebuild };
}
