import type { System } from "hookwork";
import { planArena } from "./arena.js";
import { collideSystem } from "./collide.js";
import { emitSystem } from "./emitters.js";
import { buildLandscape } from "./landscape.js";
import { expireSystem, fadeSystem } from "./lifetimes.js";
import { moveSystem } from "./move.js";
import { createScene, type Scene } from "./scene.js";
import { settleSystem, toppleSystem } from "./sleep.js";
import { handSystem } from "./tools.js";

export const STEPS_PER_SECOND = 60;
const STEP_SECONDS = 1 / STEPS_PER_SECOND;

export interface SimulationOptions {
  /** About how many grains are alive, from the first step on. */
  readonly count: number;
  readonly seed: number;
  /** The arena's width over its height: 16 / 9 by default. */
  readonly aspect?: number;
  /** Replaces each system as it is added: to time it, for example. */
  readonly wrapSystem?: (name: string, system: System) => System;
}

export interface Simulation extends Scene {
  readonly step: () => void;
}

/** Fountains of sand over dunes. The same options give the same run in every engine. */
export function createSimulation(options: SimulationOptions): Simulation {
  const { count, seed, aspect = 16 / 9, wrapSystem } = options;
  const scene = createScene(planArena(count, aspect), seed);
  const systems = {
    hand: handSystem(scene),
    emit: emitSystem(scene),
    collide: collideSystem(scene),
    move: moveSystem(scene),
    settle: settleSystem(scene),
    expire: expireSystem(scene),
    topple: toppleSystem(scene),
    fade: fadeSystem(scene),
  };
  for (const [name, system] of Object.entries(systems)) {
    scene.world.system(name, wrapSystem?.(name, system) ?? system);
  }
  buildLandscape(scene);
  return { ...scene, step: () => scene.world.step(STEP_SECONDS) };
}
