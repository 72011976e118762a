import { checksum } from "hookwork";
import { createSimulation } from "../simulation/index.js";

export interface Run {
  readonly count: number;
  readonly steps: number;
  readonly seed: number;
}

export interface Report extends Run {
  readonly msPerStep: number;
  /** Each system's milliseconds per step, in the order that they run. */
  readonly systems: Record<string, number>;
  /** These are as they stand after the last step. Emitters, puffs and the pointer are entities too. */
  readonly particles: number;
  readonly entities: number;
  readonly containers: Record<string, number>;
  /** The same for the same count, steps and seed, in every engine. */
  readonly checksum: number;
}

/** Runs a simulation and times it. `onStep` is told how many steps are done, outside the timing. */
export function measure({ count, steps, seed }: Run, onStep?: (done: number) => void): Report {
  const systems: Record<string, number> = {};
  const simulation = createSimulation({
    count,
    seed,
    wrapSystem: (name, system) => {
      systems[name] = 0;
      return (dt) => {
        const start = performance.now();
        system(dt);
        systems[name] += (performance.now() - start) / steps;
      };
    },
  });

  let msPerStep = 0;
  for (let done = 1; done <= steps; done++) {
    const start = performance.now();
    simulation.step();
    msPerStep += (performance.now() - start) / steps;
    onStep?.(done);
  }

  const { active, sleeping, activeGrid, sleepingGrid, expiry, emittedBy, unsteady, puffs } =
    simulation;
  const containers = [
    active,
    sleeping,
    activeGrid,
    sleepingGrid,
    expiry,
    emittedBy,
    unsteady,
    puffs,
  ];
  return {
    count,
    steps,
    seed,
    msPerStep,
    systems,
    particles: simulation.grains.size,
    entities: simulation.world.size,
    containers: Object.fromEntries(containers.map(({ tag, size }) => [tag, size])),
    checksum: checksum(simulation.world),
  };
}
