import { cos, sin, type Entity } from "hookwork";
import { schedule, spawnAt } from "./bodies.js";
import { HORIZON, type Scene } from "./scene.js";

export const [MITE, MOTH, DART, BOMBER, SPITTER, BRUTE, QUEEN] = [0, 1, 2, 3, 4, 5, 6];

/** `swirl` turns its path aside. Within `range` of the player, it stops to aim an attack. */
export const BESTIARY = [
  { radius: 6, speed: 72, swirl: 0, range: 0, health: 4, bite: 12, score: 1, tint: 0xb45cff },
  { radius: 6, speed: 135, swirl: 0.75, range: 0, health: 3, bite: 10, score: 2, tint: 0xff6fb5 },
  { radius: 11, speed: 140, swirl: 0, range: 330, health: 26, bite: 18, score: 10, tint: 0xffb02e },
  { radius: 11, speed: 88, swirl: 0, range: 85, health: 8, bite: 8, score: 5, tint: 0xff5a36 },
  { radius: 13, speed: 85, swirl: 0, range: 400, health: 30, bite: 8, score: 15, tint: 0xc8f03c },
  { radius: 23, speed: 60, swirl: 0, range: 0, health: 130, bite: 20, score: 40, tint: 0x6f7dff },
  { radius: 60, speed: 125, swirl: 0, range: 0, health: 900, bite: 25, score: 5e3, tint: 0xff3d6e },
] as const;

/** What every enemy's health is multiplied by. It outgrows any arsenal, so every run ends. */
function toughness(wave: number): number {
  const late = Math.max(0, wave - 8);
  return 1 + 0.2 * (wave - 1) + 0.8 * late * late;
}

export function spawnEnemy(scene: Scene, kind: number, x: number, y: number): Entity {
  const { world, Body, Enemy, Run } = scene;
  const { radius, health, speed, range } = BESTIARY[kind];
  const e = spawnAt(scene, scene.prefabs.enemy, x, y);
  Body.radius[e] = radius;
  Enemy.kind[e] = kind;
  Enemy.health[e] = health * toughness(Run.wave);
  Enemy.pace[e] = speed * (0.9 + 0.025 * Run.wave + 0.2 * world.random());
  scene.grid.insert(e);
  if (kind > MOTH) world.add(e, scene.Elite);
  if (range > 0) schedule(scene, scene.cooldowns, e, 1);
  return e;
}

/** Spawns an enemy out of sight, at an angle from the player and `depth` beyond the horizon. */
export function summon(scene: Scene, kind: number, angle: number, depth = 0): Entity {
  const { Body, Run } = scene;
  const x = Body.x[Run.player] + (HORIZON + depth) * cos(angle);
  const y = Body.y[Run.player] + (HORIZON + depth) * sin(angle);
  return spawnEnemy(scene, kind, x, y);
}
