import { restore, snapshot } from "../../dist/index.js";
import { particleWorld } from "../particle-world.js";

export const title = "Allocation: a reused snapshot, a step and a restore";
export const unit = "round";
export const size = 1000;
export const repeats = 20_000;
export const target = { bytes: 16 };

export const contenders = {
  hookwork(size) {
    const world = particleWorld(size);
    world.system("churn", () => world.destroy(1 + (world.tick % size)));
    world.step(0.01);
    const saved = snapshot(world);
    const run = () => {
      snapshot(world, saved);
      world.step(0.01);
      restore(world, saved);
    };
    return { run, answer: () => world.size };
  },
};
