import { WorkerPool } from "hookwork/threads";
import { planArena } from "./arena.js";
import { bindCollisions, collideKernel } from "./collide.js";
import { emitSystem } from "./emitters.js";
import { kernels } from "./kernels.js";
import { buildLandscape } from "./landscape.js";
import { expireSystem, fadeSystem } from "./lifetimes.js";
import { moveSystem } from "./move.js";
import { createScene, STRIPS, type Scene } from "./scene.js";
import { settleSystem, toppleSystem } from "./sleep.js";
import { createStrips } from "./strips.js";
import { handSystem } from "./tools.js";

export const STEPS_PER_SECOND = 60;
const STEP_SECONDS = 1 / STEPS_PER_SECOND;

export interface SimulationOptions {
  /** About how many grains are alive, from the first step on. */
  readonly count: number;
  readonly seed: number;
  /** The arena's width over its height: 16 / 9 by default. */
  readonly aspect?: number;
  /** Whether to keep it in shared memory, which `startThreads` needs. */
  readonly shared?: boolean;
}

export interface Simulation extends Scene {
  readonly step: () => void;
  /**
   * Has `threads` threads share the collisions until the pool is closed, which changes nothing but
   * the speed. `url` is where a worker finds kernels.ts.
   */
  readonly startThreads: (url: string | URL, threads: number) => Promise<WorkerPool>;
}

/** Fountains of sand over dunes. The same options give the same run in every engine. */
export function createSimulation(options: SimulationOptions): Simulation {
  const { count, seed, aspect = 16 / 9, shared = false } = options;
  const scene = createScene(planArena(count, aspect), seed, shared);
  const { world, strips } = scene;
  const bindings = bindCollisions(scene);
  const collide = collideKernel(bindings);
  const balanceStrips = createStrips(scene);
  let pool: WorkerPool | undefined;

  async function startThreads(url: string | URL, threads: number): Promise<WorkerPool> {
    const timeout = 10_000;
    return (pool = await WorkerPool.create(world, kernels, { url, bindings, threads, timeout }));
  }

  const systems = {
    hand: handSystem(scene),
    emit: emitSystem(scene),
    collide: () => {
      balanceStrips();
      if (pool?.isClosed !== false) strips.runs(collide, STRIPS);
      else pool.run("collide", strips, Math.ceil(STRIPS / pool.threads));
    },
    move: moveSystem(scene),
    settle: settleSystem(scene),
    expire: expireSystem(scene),
    topple: toppleSystem(scene),
    fade: fadeSystem(scene),
  };
  for (const [name, system] of Object.entries(systems)) world.system(name, system);
  buildLandscape(scene);
  return { ...scene, step: () => world.step(STEP_SECONDS), startThreads };
}
