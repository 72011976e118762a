import type { Entity } from "hookwork";
import { launch, schedule, spawnAt } from "./bodies.js";
import { TAU, type CueName, type Scene } from "./scene.js";

// Effects are entities that only expire. How each shape looks over its life is up to the page.
export const [SPARK, RING, BEAM, DANGER_ZONE, DANGER_LANE] = [0, 1, 2, 3, 4];

/** With this many effects alive, more sparks would not be noticed. */
const SPARK_LIMIT = 1500;

export function cue({ cues }: Scene, name: CueName): void {
  cues.send({ name });
}

/** Starts an effect where `at` is. */
export function show(
  scene: Scene,
  shape: number,
  at: Entity,
  radius: number,
  tint: number,
  seconds: number,
): Entity {
  const { Body, Effect } = scene;
  const e = spawnAt(scene, scene.prefabs.effect, Body.x[at], Body.y[at]);
  Body.radius[e] = radius;
  Effect.shape[e] = shape;
  Effect.tint[e] = tint;
  schedule(scene, scene.expiry, e, seconds);
  return e;
}

/** Gives a beam or a lane its direction and length. */
export function stretch({ Body, Effect }: Scene, e: Entity, angle: number, length: number): void {
  Body.angle[e] = angle;
  Effect.length[e] = length;
}

export function sparks(scene: Scene, at: Entity, count: number, tint: number): void {
  const { world, effects } = scene;
  for (let i = 0; i < count && effects.size < SPARK_LIMIT; i++) {
    const spark = show(scene, SPARK, at, 9, tint, 0.35);
    launch(scene, spark, TAU * world.random(), 40 + (120 + 8 * count) * world.random());
  }
}
