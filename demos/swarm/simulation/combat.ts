import { NONE, hypot, type Entity, type System } from "hookwork";
import { BESTIARY, BOMBER, BRUTE, MOTH, QUEEN, spawnEnemy } from "./bestiary.js";
import { spawnAt } from "./bodies.js";
import { RING, cue, show, sparks } from "./effects.js";
import { dropLoot } from "./loot.js";
import type { Scene } from "./scene.js";

export const BOMBER_REACH = 110;
const BLAST_SPEED = 900;

/** Readies the blow of a weapon, shot, blade or blast, as coming from where `from` is. */
export function wield({ blow, Attack, Body }: Scene, attacker: Entity, from = attacker): void {
  blow.weapon = Attack.weapon[attacker];
  blow.damage = Attack.damage[attacker];
  blow.force = Attack.force[attacker];
  blow.x = Body.x[from];
  blow.y = Body.y[from];
  blow.hollow = 0;
}

/** Deals the readied blow. Pass it to any search of the grid: walks are safe, so it may kill. */
export function strike(e: Entity, scene: Scene): void {
  const { world, blow, Body, Velocity, Enemy, Weapon } = scene;
  const dx = Body.x[e] - blow.x;
  const dy = Body.y[e] - blow.y;
  const length = hypot(dx, dy) || 1;
  if (Math.max(length - Body.radius[e], 0) < blow.hollow) return;

  if (blow.weapon !== NONE) Weapon.dealt[blow.weapon] += Math.min(blow.damage, Enemy.health[e]);
  Enemy.health[e] -= blow.damage;
  Enemy.hitTick[e] = world.tick;
  if (Enemy.health[e] <= 0) return kill(scene, e);

  // An attack that has been announced always comes, so only a chaser can be thrown back.
  if (blow.force === 0 || !scene.chasing.has(e) || Enemy.kind[e] === QUEEN) return;
  const speed = (blow.force * 6) / Body.radius[e];
  Velocity.x[e] = (speed * dx) / length;
  Velocity.y[e] = (speed * dy) / length;
  scene.reeling.insert(e);
}

export function kill(scene: Scene, e: Entity): void {
  const { world, Body, Enemy, Run } = scene;
  const kind = Enemy.kind[e];
  const { score, tint, radius, health } = BESTIARY[kind];
  Run.score += score * Run.wave;
  Run.kills++;
  sparks(scene, e, radius / 3, tint);
  dropLoot(scene, e);

  if (kind === BOMBER) explode(scene, e, BOMBER_REACH, health * Run.wave, tint);
  if (kind === QUEEN) explode(scene, e, 700, 10 * Run.wave, tint);
  for (let i = 0; kind === BRUTE && i < 6; i++) {
    spawnEnemy(scene, MOTH, Body.x[e] + 30 * world.random(), Body.y[e] + 30 * world.random());
  }
  // This takes it out of the grid, its state and the cooldowns, and cancels its tasks.
  world.destroy(e);
}

/** Starts a ring that spreads from `at`, and hits each enemy that it passes. */
export function explode(
  scene: Scene,
  at: Entity,
  reach: number,
  damage: number,
  tint: number,
  weapon: Entity = NONE,
): void {
  const { Body, Attack, Blast } = scene;
  const blast = spawnAt(scene, scene.prefabs.blast, Body.x[at], Body.y[at]);
  Blast.reach[blast] = reach;
  Attack.weapon[blast] = weapon;
  Attack.damage[blast] = damage;
  Attack.force[blast] = 420;
  show(scene, RING, at, reach, tint, reach / BLAST_SPEED + 0.2);
  if (reach > 500) cue(scene, "boom");
}

export function blastSystem(scene: Scene): System {
  const { world, grid, blow, Body, Blast } = scene;
  const blasts = world.query(Blast);
  function spread(e: Entity, dt: number): void {
    wield(scene, e);
    blow.hollow = Body.radius[e] - 2; // an enemy may have stepped across the old edge
    Body.radius[e] = Math.min(Body.radius[e] + BLAST_SPEED * dt, Blast.reach[e]);
    grid.eachInRadius(blow.x, blow.y, Body.radius[e], strike, scene);
    if (Body.radius[e] === Blast.reach[e]) world.destroy(e);
  }
  return (dt) => blasts.each(spread, dt);
}
