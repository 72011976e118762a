import { STOP, type Entity, type System } from "hookwork";
import { launch, schedule, spawnAt } from "./bodies.js";
import { explode, strike, wield } from "./combat.js";
import { sparks } from "./effects.js";
import type { Scene } from "./scene.js";

const FLAME = 0xffc46b;

export function shoot(scene: Scene, weapon: Entity, angle: number, speed: number): Entity {
  const { Body, Attack, Run } = scene;
  const shot = spawnAt(scene, scene.prefabs.shot, Body.x[Run.player], Body.y[Run.player]);
  Body.radius[shot] = 8;
  Attack.weapon[shot] = weapon;
  Attack.damage[shot] = Attack.damage[weapon];
  Attack.force[shot] = 200;
  launch(scene, shot, angle, speed);
  schedule(scene, scene.expiry, shot, 560 / speed);
  return shot;
}

export function shotSystem(scene: Scene): System {
  const { world, grid, Body, Attack, Shot } = scene;
  const shots = world.query(Shot);

  function hit(enemy: Entity, shot: Entity): typeof STOP | undefined {
    if (Shot.splash[shot] > 0) {
      explode(scene, shot, Shot.splash[shot], Attack.damage[shot], FLAME, Attack.weapon[shot]);
    } else {
      wield(scene, shot);
      strike(enemy, scene);
      // A bolt goes on only through what it kills, so it never hits one enemy twice.
      if (world.isAlive(enemy)) sparks(scene, shot, 1, 0xffffff);
      else if (Shot.pierce[shot]-- > 0) return undefined;
    }
    world.destroy(shot);
    return STOP;
  }

  function fly(shot: Entity): void {
    if (Shot.splash[shot] > 0 && world.tick % 3 === 0) sparks(scene, shot, 1, FLAME);
    grid.eachInRadius(Body.x[shot], Body.y[shot], Body.radius[shot], hit, shot);
  }

  return () => shots.each(fly);
}
