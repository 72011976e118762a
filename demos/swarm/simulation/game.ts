import type { Entity } from "hookwork";
import { moveSystem } from "./bodies.js";
import { blastSystem } from "./combat.js";
import { crowdSystem } from "./crowd.js";
import { act, chaseSystem, reelSystem } from "./enemies.js";
import { orbitSystem } from "./orbits.js";
import { pickupSystem } from "./pickups.js";
import { PLAYER_RADIUS, contactSystem, steerSystem } from "./player.js";
import { NEW_RUN, createScene, type Scene } from "./scene.js";
import { shotSystem } from "./shots.js";
import { drawOffer, grant, levelSystem } from "./upgrades.js";
import { direct } from "./waves.js";
import { BLASTER, fire } from "./weapons.js";

/** A world with all the game's systems. Call `startRun` before stepping it. */
export function createGame(seed: number): Scene {
  const scene = createScene(seed);
  const { world, grid, cooldowns, expiry, ranking, Weapon, Run } = scene;
  const whileAlive = { when: () => Run.phase !== "over" };

  function wake(e: Entity): void {
    if (world.has(e, Weapon)) fire(scene, e);
    else act(scene, e);
  }

  function count(): void {
    Run.steps++;
    Run.mostEnemies = Math.max(Run.mostEnemies, grid.size);
  }

  world.system("steer", steerSystem(scene), whileAlive);
  world.system("crowd", crowdSystem(scene), { every: 4 });
  world.system("chase", chaseSystem(scene));
  world.system("reel", reelSystem(scene));
  world.system("move", moveSystem(scene));
  world.system("orbit", orbitSystem(scene));
  world.system("cooldowns", () => cooldowns.drain(world.tick, wake), whileAlive);
  world.system("shots", shotSystem(scene), whileAlive);
  world.system("blasts", blastSystem(scene), whileAlive);
  world.system("contact", contactSystem(scene), whileAlive);
  world.system("pickups", pickupSystem(scene), whileAlive);
  world.system("level", levelSystem(scene), whileAlive);
  world.system("count", count, whileAlive);
  world.system("rank", () => ranking.sync());
  world.system("expire", () => expiry.drain(world.tick, world.destroy));
  return scene;
}

/** Starts afresh in the same world. A later wave comes with the upgrades that reaching it earns. */
export function startRun(scene: Scene, wave = 1): void {
  const { world, tasks, Body, Velocity, Player, Run, Perks } = scene;
  world.clear(); // empties every container, and cancels every task
  Object.assign(Run, NEW_RUN, { wave });
  Object.assign(Perks, { power: 0, haste: 0, reach: 0, boost: 0, hull: 0 });
  Run.player = world.spawn(Player, [Body, { radius: PLAYER_RADIUS }], Velocity);
  grant(scene, BLASTER);
  for (; Run.level < 3 * wave - 2; Run.level++) {
    for (const upgrade of drawOffer(scene).slice(0, 1)) grant(scene, upgrade);
  }
  tasks.start(Run.player, direct, { arg: scene });
}

/** Takes the upgrade at `index` of the offer, if there is one. Do not step while an offer is open. */
export function choose(scene: Scene, index: number): void {
  const { Run } = scene;
  if (Run.phase !== "choosing" || !(index in Run.offer)) return;
  grant(scene, Run.offer[index]);
  Run.phase = "playing";
}
