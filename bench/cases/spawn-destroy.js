import * as bit from "bitecs";
import { f32, World } from "../../dist/index.js";

export const title = "Spawn from a prefab and destroy";
export const unit = "entity";
export const size = 100_000;
export const repeats = 10;
export const target = { faster: 10 };

// One at a time, with two components of two fields, and a query that is read after each half.
export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Position = world.component("Position", { x: f32, y: f32 });
    const Velocity = world.component("Velocity", { x: f32, y: f32 });
    const mover = world.prefab(Position, [Velocity, { x: 1, y: 2 }]);
    const moving = world.query(Position, Velocity);
    const entities = new Int32Array(size);
    let seen = 0;
    const run = () => {
      for (let i = 0; i < size; i++) entities[i] = world.spawn(mover);
      seen += moving.collect() + Velocity.y[entities[0]];
      for (let i = 0; i < size; i++) world.destroy(entities[i]);
      seen += moving.collect();
    };
    return { run, answer: () => seen };
  },

  // bitECS's own prefabs work through a relation and observers, and are slower than this.
  bitECS(size) {
    const world = bit.createWorld();
    const Position = { x: new Float32Array(size + 1), y: new Float32Array(size + 1) };
    const Velocity = { x: new Float32Array(size + 1), y: new Float32Array(size + 1) };
    const terms = [Position, Velocity];
    const entities = new Int32Array(size);
    let seen = 0;
    const run = () => {
      for (let i = 0; i < size; i++) {
        const e = (entities[i] = bit.addEntity(world));
        bit.addComponent(world, e, Position);
        bit.addComponent(world, e, Velocity);
        Position.x[e] = Position.y[e] = 0;
        Velocity.x[e] = 1;
        Velocity.y[e] = 2;
      }
      seen += bit.query(world, terms).length + Velocity.y[entities[0]];
      for (let i = 0; i < size; i++) bit.removeEntity(world, entities[i]);
      seen += bit.query(world, terms).length;
    };
    return { run, answer: () => seen };
  },
};
