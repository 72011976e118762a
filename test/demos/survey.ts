import type { Entity } from "hookwork";
import { createSimulation, type Simulation } from "../../demos/particles/simulation/index.js";

export function run(simulation: Simulation, steps: number): void {
  for (let i = 0; i < steps; i++) simulation.step();
}

/** A simulation in which nothing is born and nothing expires. */
export function closedSimulation(count: number, seed = 1, aspect?: number): Simulation {
  const simulation = createSimulation({ count, seed, aspect });
  simulation.emitters.each((emitter) => simulation.world.remove(emitter, simulation.Emitter));
  simulation.expiry.clear();
  return simulation;
}

/** Steps until every grain sleeps, or for `limit` steps. Returns the highest speed on the way. */
export function runToRest(simulation: Simulation, limit: number): number {
  const { Velocity, active, unsteady } = simulation;
  let fastest = 0;
  for (let i = 0; i < limit && active.size + unsteady.size > 0; i++) {
    simulation.step();
    active.each(
      (e) => void (fastest = Math.max(fastest, Math.hypot(Velocity.x[e], Velocity.y[e]))),
    );
  }
  return fastest;
}

export function restingSimulation(count: number): Simulation {
  const simulation = closedSimulation(count);
  runToRest(simulation, 2000);
  return simulation;
}

export const positionsOf = ({ Position, grains }: Simulation): number[] =>
  [...grains].flatMap((e) => [Position.x[e], Position.y[e]]);

/** Measures the sleepers by a sweep along x, without the simulation's grids or its support rule. */
export function survey({ arena, Position, Grain, sleeping }: Simulation) {
  const { x, y } = Position;
  const { radius } = Grain;
  const grains = [...sleeping].sort((a, b) => x[a] - x[b]);
  const supported = new Set<Entity>(grains.filter((e) => y[e] - radius[e] < 0.3));
  let overlap = 0;
  // Copied in order, since the sweep reads each many times.
  const [xs, ys] = [x, y].map((column) => Float32Array.from(grains, (e) => column[e]));
  grains.forEach((a, i) => {
    for (let j = i + 1; j < xs.length && xs[j] - xs[i] < 1.3; j++) {
      const rise = ys[i] - ys[j];
      if (rise > 1.3 || rise < -1.3) continue;
      const b = grains[j];
      const gap = Math.hypot(x[a] - x[b], rise) - radius[a] - radius[b];
      overlap = Math.max(overlap, -gap);
      if (gap < 0.3 && rise !== 0) supported.add(rise > 0 ? a : b);
    }
  });
  return {
    /** The deepest, in diameters. */
    overlap,
    /** How many touch neither the floor nor a lower sleeper. */
    hanging: grains.length - supported.size,
    outside: grains.filter((e) => !(x[e] > 0 && x[e] < arena.width && y[e] > 0)).length,
  };
}
