import { f32, SpatialHash, World } from "../../dist/index.js";
import { createSway } from "../points.js";
import { createRandom } from "../random.js";

export const title = "Move, re-index, visit pairs and search: bullets with and without a boss";
export const unit = "bullet";
export const size = 50_000;
export const smokeSize = 1000;
export const repeats = 20;
export const target = { within: 2 };

const CELL = 8;
const BULLETS_PER_CELL = 0.45;
const BULLETS_PER_SEARCH = 10;

/** The boss covers a fifth of the field. Its own matches are visited, but left out of the answer. */
function createGame(size, hasBoss) {
  const world = new World({ capacity: size + 1 });
  const Body = world.component("Body", { x: f32, y: f32, vx: f32, vy: f32, radius: f32 });
  const { x, y, vx, vy, radius } = Body;
  const grid = new SpatialHash(world, "grid", { position: [x, y], radius, cellSize: CELL });
  const random = createRandom();
  const side = Math.sqrt(size / BULLETS_PER_CELL) * CELL;
  world.spawnMany(size, world.prefab(Body, grid), (e) => {
    [x[e], y[e], radius[e]] = [random() * side, random() * side, 1];
    [vx[e], vy[e]] = [2 * random() - 1, 2 * random() - 1];
  });
  if (hasBoss) world.spawn([Body, { x: side / 2, y: side / 2, radius: side / 4 }], grid);

  const searches = Math.floor(size / BULLETS_PER_SEARCH);
  const tally = new Int32Array(1);
  const visit = (e) => void (tally[0] += e <= size ? e : 0);
  const visitPair = (a, b) => void (tally[0] += a <= size && b <= size ? a ^ b : 0);
  const move = createSway(size, Body);
  const run = () => {
    move();
    grid.sync();
    grid.eachPair(0, visitPair);
    for (let e = 1; e <= searches; e++) grid.eachInRadius(x[e], y[e], CELL / 2, visit);
  };
  return { run, answer: () => tally[0] };
}

export const contenders = {
  boss: (size) => createGame(size, true),
  "no-boss": (size) => createGame(size, false),
};
