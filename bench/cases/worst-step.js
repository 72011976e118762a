import { amount } from "../runner/figures.js";
import { median } from "../statistics.js";

export const title =
  "The worst of 10,000 steady steps of the particle simulation, 10,000 particles";
export const unit = "median step";
export const size = 10_000;
export const smokeSize = 1000;
export const repeats = 10_000;
export const rounds = 3;
export const target = { times: 3 };

export const contenders = {
  async hookwork(count, repeats) {
    const { createSimulation } = await import("../kernels/particles.js");
    const { step, world } = createSimulation({ count, seed: 1 });
    for (let i = 0; i < repeats / 4; i++) step();
    const times = new Float64Array(Math.max(repeats, 1));
    const firstTick = world.tick + 1;
    for (let i = 0; i < times.length; i++) {
      const start = performance.now();
      step();
      times[i] = performance.now() - start;
    }
    // The run is deterministic, so a tick that is the worst in every round is no accident.
    const sorted = times.toSorted();
    const [middle, rare, worst] = [median(times), sorted.at(-1 - repeats / 1000), sorted.at(-1)];
    const show = (time) => amount(1e6 * time, "nanoseconds");
    const tick = firstTick + times.indexOf(worst);
    const note = `median ${show(middle)}, 99.9% under ${show(rare)}, worst ${show(worst)} at tick ${tick}`;
    return { result: { value: worst / middle, answer: world.size, note } };
  },
};
