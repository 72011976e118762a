import { checksum } from "hookwork";
import { createSimulation } from "../../demos/particles/simulation/index.js";
import { PINNED } from "./pinned.js";

export function runPinned() {
  const simulation = createSimulation(PINNED);
  for (let i = 0; i < PINNED.steps; i++) simulation.step();
  return checksum(simulation.world);
}
