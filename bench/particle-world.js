import { f32, List, Relation, SpatialHash, Treap, u32, World } from "../dist/index.js";
import { createRandom } from "./random.js";

const LONGEST_LIFE = 600;

/** A world of `size` entities, in which each particle is in four containers, and its parts. */
export function createParticles(size, capacity = size) {
  const random = createRandom();
  const world = new World({ capacity });
  const Position = world.component("Position", { x: f32, y: f32 });
  const Velocity = world.component("Velocity", { x: f32, y: f32 });
  const Life = world.component("Life", { lastTick: u32 });
  const active = new List(world, "active");
  const grid = new SpatialHash(world, "grid", { position: [Position.x, Position.y], cellSize: 2 });
  const expiry = new Treap(world, "expiry", { priority: Life.lastTick });
  const emittedBy = new Relation(world, "emittedBy");
  const emitter = world.spawn(Position);
  const particle = world.prefab(
    Position,
    Velocity,
    Life,
    active,
    grid,
    expiry,
    emittedBy.to(emitter),
  );
  const place = (e) => {
    Position.x[e] = 2 * Math.sqrt(size) * random();
    Position.y[e] = 2 * Math.sqrt(size) * random();
    Life.lastTick[e] = world.tick + LONGEST_LIFE * random();
  };
  world.spawnMany(size - 1, particle, place);
  return { world, Position, Velocity, active, grid, expiry, particle, place };
}

export const particleWorld = (size) => createParticles(size).world;

/**
 * The same, with a `step` that moves the particles, visits their pairs, and replaces those that
 * expire. `answer` counts what it has done.
 */
export function steppingParticles(size, capacity) {
  const parts = createParticles(size, capacity);
  const { world, Position, Velocity, active, grid, expiry, particle, place } = parts;
  const moving = world.query(Position, Velocity, active);
  const launch = (e) => {
    Velocity.x[e] = world.random() - 0.5;
    Velocity.y[e] = world.random() - 0.5;
  };
  moving.each(launch);
  const renew = (e) => (place(e), launch(e));
  const move = (start, end, dt) => {
    for (let e = start; e < end; e++) {
      Position.x[e] += Velocity.x[e] * dt;
      Position.y[e] += Velocity.y[e] * dt;
    }
  };
  let pairs = 0;
  const count = () => void pairs++;
  world.system("move", (dt) => moving.runs(move, dt));
  world.system("collide", () => (grid.sync(), grid.eachPair(1, count)));
  world.system("expire", () => expiry.drain(world.tick, world.destroy));
  // The numbers that a step frees can be used only once it has ended.
  function step() {
    world.step(1 / 60);
    world.spawnMany(size - world.size, particle, renew);
  }
  return { ...parts, moving, step, answer: () => `${world.size} entities, ${pairs} pairs` };
}
