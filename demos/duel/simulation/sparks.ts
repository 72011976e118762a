import { cos, sin, type Entity } from "hookwork";
import type { Scene } from "./scene.js";

/** A spark's colour is a player's number, or one of these. */
export const STONE = 2;
export const GOLD = 3;

/** Sparks are in the world, so a hit that was only a wrong guess takes its sparks back with it. */
export function burst(scene: Scene, from: Entity, colour: number, count: number): void {
  const { world, Body, Spark, Life } = scene;
  for (let i = 0; i < count; i++) {
    const angle = 2 * Math.PI * world.random();
    const speed = 30 + (60 + 4 * count) * world.random();
    const [vx, vy] = [speed * cos(angle), speed * sin(angle)];
    world.spawn(
      [Body, { x: Body.x[from], y: Body.y[from], vx, vy, angle }],
      [Spark, { colour }],
      [Life, { lastTick: world.tick + 12 + Math.floor((12 + count) * world.random()) }],
    );
  }
}
