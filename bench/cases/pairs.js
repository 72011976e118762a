import KDBush from "kdbush";
import { f32, SpatialHash, World } from "../../dist/index.js";
import { createRandom } from "../random.js";

export const title = "Move, re-index and visit all pairs";
export const unit = "point";
export const size = 100_000;
export const repeats = 15;
export const target = { faster: 5 };

const CELL = 8;
const POINTS_PER_CELL = 0.45;

/** Scatters points 1 to `size`, and returns a function that moves each up to an eighth of a cell. */
function scatter(size, x, y) {
  const random = createRandom();
  const side = Math.sqrt(size / POINTS_PER_CELL) * CELL;
  for (let i = 1; i <= size; i++) [x[i], y[i]] = [random() * side, random() * side];
  const [vx, vy] = [x, y].map((column) => column.map(() => ((2 * random() - 1) * CELL) / 8));
  return () => {
    for (let i = 1; i <= size; i++) {
      x[i] += vx[i];
      y[i] += vy[i];
    }
  };
}

/** Counts pairs, and sums something that depends on which they are. */
function createTally() {
  const tally = new Int32Array(2);
  const visit = (a, b) => {
    tally[0]++;
    tally[1] += a ^ b;
  };
  return { visit, answer: () => tally.join() };
}

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Position = world.component("Position", { x: f32, y: f32 });
    const position = [Position.x, Position.y];
    const grid = new SpatialHash(world, "grid", { position, cellSize: CELL });
    world.spawnMany(size, world.prefab(Position, grid));
    const move = scatter(size, Position.x, Position.y);
    const { visit, answer } = createTally();
    const run = () => {
      move();
      grid.sync();
      grid.eachPair(CELL, visit);
    };
    return { run, answer };
  },

  kdbush(size) {
    const x = new Float32Array(size + 1);
    const y = new Float32Array(size + 1);
    const move = scatter(size, x, y);
    const { visit, answer } = createTally();
    const found = new Uint32Array(size);
    const run = () => {
      move();
      const index = new KDBush(size, 16, Float32Array);
      for (let i = 1; i <= size; i++) index.add(x[i], y[i]);
      index.finish();
      // In the index's own order, which is the fastest for it.
      const { ids, coords } = index;
      for (let i = 0; i < size; i++) {
        const count = index.withinInto(coords[2 * i], coords[2 * i + 1], CELL, found);
        for (let j = 0; j < count; j++) if (found[j] > ids[i]) visit(ids[i] + 1, found[j] + 1);
      }
    };
    return { run, answer };
  },
};
