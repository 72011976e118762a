import { checksum } from "../../dist/index.js";
import { Recorder } from "../../dist/overlay.js";

export const title = "The particle simulation with a recorder, 10,000 particles";
export const unit = "particle";
export const size = 10_000;
export const smokeSize = 1000;
export const repeats = 600;
export const isNodeOnly = true;
export const target = { within: 1.02 };

const simulate = (isRecorded) => async (count) => {
  const { createSimulation } = await import("../kernels/particles.js");
  const { world, step } = createSimulation({ count, seed: 1 });
  if (isRecorded) new Recorder(world);
  return { run: step, answer: () => checksum(world) };
};

export const contenders = { recording: simulate(true), "not recording": simulate(false) };
