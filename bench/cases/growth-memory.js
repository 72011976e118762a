import { steppingParticles } from "../particle-world.js";
import { residentBytes } from "../runner/allocation.js";

export const title = "From 100,000 to 1,000,000 particles: resident memory, in four containers";
export const unit = "particle";
export const quantity = "bytes";
export const size = 1_000_000;
export const smokeSize = 1000;
export const rounds = 1;
// Memory is documented as so many bytes an entity. Tables that double account for the allowance.
export const target = { of: "1,000,000", against: "100,000", within: 1.25 };

const STEPS = 3;

function createWorld(size) {
  const particles = steppingParticles(size);
  for (let i = 0; i < STEPS; i++) particles.step();
  return particles.world;
}

/** As many worlds as make up the size, after a small one that has the code compiled. */
const contender = (parts) => async (size) => {
  createWorld(size / 100);
  const before = await residentBytes();
  const worlds = Array.from({ length: parts }, () => createWorld(size / parts));
  const value = ((await residentBytes()) - before) / size;
  return { result: { value, answer: worlds.reduce((sum, world) => sum + world.size, 0) } };
};

export const contenders = {
  "100,000": contender(10),
  "250,000": contender(4),
  "1,000,000": contender(1),
};
