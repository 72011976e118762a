import { load, World } from "hookwork";
import { planArena } from "./arena.js";
import { createSimulation, type Simulation } from "./index.js";
import { capacityFor, defineSetup } from "./scene.js";

/**
 * Makes the simulation that `save(simulation.world)` saved, if it has at most `mostGrains`.
 * Otherwise it throws an error that says what is wrong with the file.
 */
export function openSimulation(bytes: Uint8Array, mostGrains: number): Simulation {
  // A world that defines only the set-up learns from the save what world to build for the rest.
  const scout = new World({ capacity: capacityFor(planArena(mostGrains, 1)) });
  const Setup = defineSetup(scout);
  load(scout, bytes, { ignoreUnknown: true });
  const { count, aspect } = Setup;
  if (count < 1 || count > mostGrains || !(aspect > 1 / 100 && aspect < 100)) {
    throw new Error("It is a Hookwork save, but not one of this demo.");
  }
  const simulation = createSimulation({ count, aspect, seed: 0, shared: true });
  load(simulation.world, bytes);
  return simulation;
}
