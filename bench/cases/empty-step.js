import { byCapacity, ENTITIES } from "../capacities.js";
import { steppingParticles } from "../particle-world.js";

export const title = "An almost empty world: move, pair and replace 1,000 particles";
export const unit = "step";
export const size = 1;
export const repeats = 2000;
export { target } from "../capacities.js";

export const contenders = byCapacity((capacity) => {
  const { step, answer } = steppingParticles(ENTITIES, capacity);
  return { run: step, answer };
});
