import { f32, World } from "../../dist/index.js";
import { createRandom, shuffled } from "../random.js";

export const title = "Movement after churn, with runs";
export const unit = "entity";
export const size = 100_000;
export const repeats = 1000;
export const target = { within: 1.2 };

const DT = 1 / 60;
const sum = (column) => column.reduce((total, value) => total + value, 0);

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Position = world.component("Position", { x: f32, y: f32 });
    const Velocity = world.component("Velocity", { x: f32, y: f32 });
    const mover = world.prefab(Position, [Velocity, { x: 1, y: 2 }]);
    const moving = world.query(Position, Velocity);
    world.spawnMany(size, mover);
    for (const e of shuffled(moving, createRandom())) world.destroy(e);
    for (let i = 0; i < size; i++) world.spawn(mover);

    const move = (start, end, dt) => {
      for (let e = start; e < end; e++) {
        Position.x[e] += Velocity.x[e] * dt;
        Position.y[e] += Velocity.y[e] * dt;
      }
    };
    return { run: () => moving.runs(move, DT), answer: () => sum(Position.x) + sum(Position.y) };
  },

  "plain loop"(size) {
    const x = new Float32Array(size);
    const y = new Float32Array(size);
    const vx = new Float32Array(size).fill(1);
    const vy = new Float32Array(size).fill(2);
    const move = (dt) => {
      for (let i = 0; i < size; i++) {
        x[i] += vx[i] * dt;
        y[i] += vy[i] * dt;
      }
    };
    return { run: () => move(DT), answer: () => sum(x) + sum(y) };
  },
};
