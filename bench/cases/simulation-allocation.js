export const title = "Allocation: 10,000 steady steps of the particle simulation, 10,000 particles";
export const unit = "step";
export const size = 10_000;
export const smokeSize = 1000;
export const repeats = 10_000;
export const rounds = 1;
export const target = { bytes: 1000 };

export const contenders = {
  async hookwork(count) {
    const { createSimulation } = await import("../kernels/particles.js");
    const simulation = createSimulation({ count, seed: 1 });
    return { run: () => simulation.step(), answer: () => simulation.world.size };
  },
};
