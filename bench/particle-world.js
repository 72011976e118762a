import { f32, List, Relation, SpatialHash, Treap, u32, World } from "../dist/index.js";
import { createRandom } from "./random.js";

/** A world of `size` entities, in which each particle is in four containers. */
export function particleWorld(size) {
  const random = createRandom();
  const world = new World({ capacity: size });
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
  world.spawnMany(size - 1, particle, (e) => {
    Position.x[e] = 2 * Math.sqrt(size) * random();
    Position.y[e] = 2 * Math.sqrt(size) * random();
    Life.lastTick[e] = 600 * random();
  });
  return world;
}
