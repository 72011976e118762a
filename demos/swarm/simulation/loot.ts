import type { Entity } from "hookwork";
import { BRUTE, QUEEN } from "./bestiary.js";
import { schedule, spawnAt } from "./bodies.js";
import type { Scene } from "./scene.js";

export const [GEM, BIG_GEM, HEART, MAGNET, BOMB] = [0, 1, 2, 3, 4];
const GIFTS = [HEART, HEART, MAGNET, BOMB];

function drop(scene: Scene, kind: number, at: Entity, scatter = 0): void {
  const { world, Body, Pickup } = scene;
  const x = Body.x[at] + scatter * (world.random() - 0.5);
  const y = Body.y[at] + scatter * (world.random() - 0.5);
  const e = spawnAt(scene, scene.prefabs.pickup, x, y);
  Pickup.kind[e] = kind;
  Body.radius[e] = kind === GEM ? 6 : kind === BIG_GEM ? 10 : 16;
  schedule(scene, scene.expiry, e, 25);
}

export function dropLoot(scene: Scene, enemy: Entity): void {
  const { world, grid, Enemy } = scene;
  const kind = Enemy.kind[enemy];
  if (kind === QUEEN) {
    for (let i = 0; i < 24; i++) drop(scene, BIG_GEM, enemy, 220);
    drop(scene, HEART, enemy, 120);
    drop(scene, MAGNET, enemy, 120);
    return;
  }
  const isElite = world.has(enemy, scene.Elite);
  // The larger the swarm, the less each of its members is worth.
  const luck = (world.random() * (grid.size + 300)) / 500;
  if (luck < (isElite ? 0.025 : 0.002)) {
    drop(scene, GIFTS[Math.floor(world.random() * GIFTS.length)], enemy);
  } else if (kind === BRUTE || (isElite && luck < 1)) drop(scene, BIG_GEM, enemy);
  else if (luck < 1) drop(scene, GEM, enemy);
}
