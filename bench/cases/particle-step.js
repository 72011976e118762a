import { takeCensus } from "../particles/census.js";

export const title = "One step of the particle simulation, 100,000 particles";
export const unit = "particle";
export const size = 100_000;
export const smokeSize = 10_000;
export const repeats = 20;
export const target = { against: "bitECS + kdbush + flatqueue", faster: 5 };

// The two meet a grain's neighbours in different orders, and sand is chaotic. So they agree in their
// census, each figure within this share: about twice the most that it differed by over four seeds at
// the smoke size. Without collisions, the sideways speed is 30% lower.
export const tolerance = {
  active: 0.09,
  sleeping: 0.03,
  puffs: 0.11,
  activeHeight: 0.05,
  sleepingHeight: 0.03,
  speed: 0.09,
  sidewaysSpeed: 0.15,
  grounded: 0.3,
};

/** About one flight. Until then few grains have landed, and a step is cheaper than it will be. */
const SETTLING_STEPS = 200;

function settled(simulation) {
  for (let i = 0; i < SETTLING_STEPS; i++) simulation.step();
  return simulation;
}

export const contenders = {
  async hookwork(count) {
    const { createSimulation } = await import("../kernels/particles.js");
    const simulation = settled(createSimulation({ count, seed: 1 }));
    const { active, sleeping, puffs } = simulation;
    return {
      run: simulation.step,
      answer: () => takeCensus(simulation, [...active], [...sleeping], puffs.size),
    };
  },

  async "bitECS + kdbush + flatqueue"(count) {
    await import("../kernels/particles.js"); // Lets Node load the demo's TypeScript.
    const { createSimulation } = await import("../particles/simulation.js");
    const simulation = settled(createSimulation({ count, seed: 1 }));
    const { active, sleeping, puffs } = simulation;
    return {
      run: simulation.step,
      answer: () => takeCensus(simulation, active.list(), sleeping.list(), puffs.length),
    };
  },
};
