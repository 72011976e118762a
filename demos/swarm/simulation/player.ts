import { atan2, type Entity, type System } from "hookwork";
import { BESTIARY } from "./bestiary.js";
import { distance } from "./bodies.js";
import { explode } from "./combat.js";
import { cue, sparks } from "./effects.js";
import type { Scene } from "./scene.js";

export const PLAYER_RADIUS = 9;
const SAFE_STEPS = 45;

export function steerSystem({ input, Body, Velocity, Run, Perks }: Scene): System {
  return () => {
    const { player } = Run;
    const speed = 205 + 20 * Perks.boost;
    Velocity.x[player] += 0.25 * (input.x * speed - Velocity.x[player]);
    Velocity.y[player] += 0.25 * (input.y * speed - Velocity.y[player]);
    if (input.x !== 0 || input.y !== 0) {
      Body.angle[player] = atan2(Velocity.y[player], Velocity.x[player]);
    }
  };
}

/** A hit also throws the swarm back and buys a moment of safety, so there is always a way out. */
export function hurtPlayer(scene: Scene, damage: number): void {
  const { world, Velocity, Run } = scene;
  const { player } = Run;
  if (world.tick < Run.safeUntil || Run.phase === "over") return;
  Run.safeUntil = world.tick + SAFE_STEPS;
  Run.hurtTick = world.tick;
  Run.health = Math.max(Run.health - damage, 0);
  cue(scene, "hurt");
  sparks(scene, player, 12, 0xffffff);
  explode(scene, player, 80, 1, 0xff4060);
  if (Run.health > 0) return;

  Run.phase = "over";
  Velocity.x[player] = Velocity.y[player] = 0;
  sparks(scene, player, 60, 0x7df3ff);
  cue(scene, "boom");
}

export function contactSystem(scene: Scene): System {
  const { world, grid, Body, Enemy, Venom, Run } = scene;
  const venom = world.query(Venom);
  const bite = (e: Entity): void => hurtPlayer(scene, BESTIARY[Enemy.kind[e]].bite + Run.wave - 1);
  function sting(e: Entity): void {
    if (distance(scene, e, Run.player) > PLAYER_RADIUS + Body.radius[e]) return;
    hurtPlayer(scene, 10);
    world.destroy(e);
  }
  return () => {
    grid.eachInRadius(Body.x[Run.player], Body.y[Run.player], PLAYER_RADIUS, bite);
    venom.each(sting);
  };
}
