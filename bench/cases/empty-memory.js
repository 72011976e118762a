import { byCapacity, ENTITIES } from "../capacities.js";
import { steppingParticles } from "../particle-world.js";
import { residentBytes } from "../runner/allocation.js";

export const title = "An almost empty world: resident memory, with 1,000 particles in use";
export const unit = "world";
export const quantity = "bytes";
export const size = 20;
export const smokeSize = 1;
export const rounds = 3;
export { target } from "../capacities.js";

const STEPS = 10;

// Over many worlds, and after the first ones, so that the compiled code counts for little.
export const contenders = byCapacity(async (capacity, size) => {
  const worlds = [];
  function addWorlds() {
    for (let i = 0; i < size; i++) {
      worlds.push(steppingParticles(ENTITIES, capacity));
      for (let step = 0; step < STEPS; step++) worlds.at(-1).step();
    }
    return residentBytes();
  }
  const before = await addWorlds();
  const value = ((await addWorlds()) - before) / size;
  return { result: { value, answer: worlds[0].answer() } };
});
