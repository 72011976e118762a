import { steppingParticles } from "../particle-world.js";

export const title = "From 100,000 to 1,000,000 particles: move, pair and replace";
export const unit = "particle";
export const size = 1_000_000;
export const smokeSize = 1000;
export const repeats = 5;
export const rounds = 3;
// Every part of a step is O(1) or O(log n) for a particle. The allowance is for cache misses, and a
// cost that grew with the world would be 10x.
export const target = { of: "1,000,000", against: "100,000", within: 3 };

/** A world that is a part of the size takes that many more steps, so that a run is the same work. */
const contender = (parts) => (size) => {
  const { world, moving, step } = steppingParticles(size / parts);
  const run = () => {
    for (let i = 0; i < parts; i++) step();
  };
  return { run, answer: () => world.tick * (moving.size + 1) };
};

export const contenders = {
  "100,000": contender(10),
  "250,000": contender(4),
  "1,000,000": contender(1),
};
