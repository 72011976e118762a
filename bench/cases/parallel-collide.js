import { checksum } from "../../dist/index.js";

export const title = "The particle demo's collisions, with 100,000 particles";
export const unit = "particle";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 60;
export const target = { faster: 1.6 };
export const isNodeOnly = true;

const on = (threads) => async (count) => {
  const url = new URL("../kernels/particles.js", import.meta.url);
  const { createSimulation } = await import(url);
  const simulation = createSimulation({ count, seed: 1, shared: true });
  const pool = await simulation.startThreads(url, threads);
  for (let i = 0; i < 120; i++) simulation.step();
  const run = () => pool.run("collide", simulation.strips, simulation.strips.size / threads);
  return { run, answer: () => checksum(simulation.world) };
};

export const contenders = { "2 threads": on(2), "1 thread": on(1) };
