import { byCapacity, ENTITIES } from "../capacities.js";
import { createParticles } from "../particle-world.js";

export const title = "An almost empty world: create it, with four containers and 1,000 particles";
export const unit = "world";
export const size = 1;
export const repeats = 100;
export { target } from "../capacities.js";

export const contenders = byCapacity((capacity) => {
  let members = 0;
  const run = () => void (members += createParticles(ENTITIES, capacity).grid.size);
  return { run, answer: () => members };
});
