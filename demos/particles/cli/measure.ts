import { checksum } from "hookwork";
import { createSimulation } from "../simulation/index.js";

export interface Run {
  readonly count: number;
  readonly steps: number;
  readonly seed: number;
  readonly threads: number;
}

export interface Report extends Run {
  readonly msPerStep: number;
  /** Each system's milliseconds per step, in the order that they run. */
  readonly systems: Record<string, number>;
  /** These are as they stand after the last step. Emitters, puffs and the pointer are entities too. */
  readonly particles: number;
  readonly entities: number;
  readonly containers: Record<string, number>;
  /** The same for the same count, steps and seed, in every engine and for any number of threads. */
  readonly checksum: number;
}

/** Runs a simulation and times it. `onStep` is told how many steps are done, outside the timing. */
export async function measure(run: Run, onStep?: (done: number) => void): Promise<Report> {
  const { count, steps, seed, threads } = run;
  const systems: Record<string, number> = {};
  const simulation = createSimulation({
    count,
    seed,
    shared: threads > 1,
    wrapSystem: (name, system) => {
      systems[name] = 0;
      return (dt) => {
        const start = performance.now();
        system(dt);
        systems[name] += (performance.now() - start) / steps;
      };
    },
  });
  const pool = await simulation.startThreads(new URL("worker.js", import.meta.url), threads);

  let msPerStep = 0;
  for (let done = 1; done <= steps; done++) {
    const start = performance.now();
    simulation.step();
    msPerStep += (performance.now() - start) / steps;
    onStep?.(done);
  }
  pool.close();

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
    threads: pool.threads,
    msPerStep,
    systems,
    particles: simulation.grains.size,
    entities: simulation.world.size,
    containers: Object.fromEntries(containers.map(({ tag, size }) => [tag, size])),
    checksum: checksum(simulation.world),
  };
}
