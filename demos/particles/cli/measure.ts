import { checksum } from "hookwork";
import { Recorder } from "hookwork/overlay";
import { createSimulation } from "../simulation/index.js";
import { KEPT_STEPS } from "./flags.js";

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

/**
 * Runs a simulation and times it. `onStep` is told how many steps are done, outside the timing, and
 * `onTrace` is given a trace of the last of them.
 */
export async function measure(
  run: Run,
  onStep?: (done: number) => void,
  onTrace?: (trace: string) => void,
): Promise<Report> {
  const { count, steps, seed, threads } = run;
  const simulation = createSimulation({ count, seed, shared: threads > 1 });
  const pool = await simulation.startThreads(new URL("worker.js", import.meta.url), threads);
  const recorder = new Recorder(simulation.world, { capacity: KEPT_STEPS });

  const systems: Record<string, number> = {};
  let msPerStep = 0;
  for (let done = 1; done <= steps; done++) {
    simulation.step();
    onStep?.(done);
    // A long run is added up in batches. They are counted from the end, so the last is a full one.
    if ((steps - done) % KEPT_STEPS !== 0) continue;
    for (const { name, kind, total } of recorder.timings()) {
      if (kind === "step") msPerStep += total / steps;
      else systems[name] = (name in systems ? systems[name] : 0) + total / steps;
    }
    if (done < steps) recorder.clear();
  }
  recorder.close();
  pool.close();
  onTrace?.(recorder.trace());

  return {
    count,
    steps,
    seed,
    threads: pool.threads,
    msPerStep,
    systems,
    particles: simulation.grains.size,
    entities: simulation.world.size,
    containers: Object.fromEntries(recorder.containers().map(({ tag, size }) => [tag, size])),
    checksum: checksum(simulation.world),
  };
}
