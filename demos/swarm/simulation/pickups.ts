import type { Entity, System } from "hookwork";
import { distance } from "./bodies.js";
import { explode } from "./combat.js";
import { RING, cue, show } from "./effects.js";
import { BIG_GEM, BOMB, GEM, HEART, MAGNET } from "./loot.js";
import type { Scene } from "./scene.js";

export function pickupSystem(scene: Scene): System {
  const { world, Body, Pickup, Run, Perks } = scene;
  const pickups = world.query(Pickup);

  function attract(e: Entity): void {
    if (Pickup.kind[e] <= BIG_GEM) Pickup.pull[e] ||= 1;
  }

  function collect(kind: number): void {
    cue(scene, kind <= BIG_GEM ? "gem" : "gift");
    if (kind <= BIG_GEM) Run.experience += kind === GEM ? 1 : 5;
    if (kind === BOMB) explode(scene, Run.player, 620, 12 * Run.wave, 0xffffff);
    if (kind === MAGNET) pickups.each(attract);
    if (kind === HEART) {
      Run.health = Math.min(Run.health + 25, Run.maxHealth);
      show(scene, RING, Run.player, 70, 0x62ffa8, 0.4);
    }
  }

  function update(e: Entity, dt: number): void {
    const { player } = Run;
    const gap = distance(scene, e, player);
    if (gap < 24) {
      collect(Pickup.kind[e]);
      world.destroy(e);
    } else if (Pickup.pull[e] > 0 || gap < 110 + 40 * Perks.boost) {
      // Once caught, it comes ever faster.
      Pickup.pull[e] += 1500 * dt;
      const share = Math.min((Pickup.pull[e] * dt) / gap, 1);
      Body.x[e] += (Body.x[player] - Body.x[e]) * share;
      Body.y[e] += (Body.y[player] - Body.y[e]) * share;
    }
  }

  return (dt) => pickups.each(update, dt);
}
