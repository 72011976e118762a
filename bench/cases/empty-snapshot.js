import { restore, snapshot } from "../../dist/index.js";
import { byCapacity, ENTITIES } from "../capacities.js";
import { steppingParticles } from "../particle-world.js";

export const title = "An almost empty world: snapshot and restore 1,000 particles";
export const unit = "round";
export const size = 1;
export const repeats = 2000;
export { target } from "../capacities.js";

export const contenders = byCapacity((capacity) => {
  const { world, step, answer } = steppingParticles(ENTITIES, capacity);
  step();
  const saved = snapshot(world);
  return { run: () => restore(world, snapshot(world, saved)), answer: () => (step(), answer()) };
});
