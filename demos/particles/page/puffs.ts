import type { Entity } from "hookwork";
import { ParticleLayer } from "hookwork/pixi";
import { PUFF_STEPS } from "../simulation/lifetimes.js";
import type { Scene } from "../simulation/scene.js";
import type { Art } from "./art.js";
import { particleColour } from "./palette.js";

const BLAST_HUE = 200;

/** Draws the puffs that grains leave, and the flash and the wave of a blast: a puff with a radius. */
export function createPuffs(scene: Scene, { glow, wave, unit }: Art): ParticleLayer[] {
  const { world, arena, Position, Colour, Puff } = scene;
  // Puffs never move, so there is nothing to interpolate.
  const shared = {
    position: [Position.x, Position.y],
    interpolate: false,
    blendMode: "add",
  } as const;
  const size = 1.6 + arena.size / 170;
  const strength = Math.min(170 / arena.size, 0.8);
  const ageOf = (e: Entity): number => (world.tick - Puff.firstTick[e]) / PUFF_STEPS;

  const lights = new ParticleLayer(world, Puff, {
    ...shared,
    texture: glow,
    paint(light, e) {
      const age = ageOf(e);
      const fade = (1 - age) ** 2;
      if (Puff.radius[e] === 0) {
        light.y += size * age;
        light.scaleX = light.scaleY = size * (0.8 + 2 * age) * unit;
        light.color = particleColour(Colour.hue[e], 23, strength * fade);
      } else {
        light.scaleX = light.scaleY = 4 * Puff.radius[e] * unit;
        light.color = particleColour(BLAST_HUE, 27, fade * fade);
      }
    },
  });

  const waves = new ParticleLayer(world, Puff, {
    ...shared,
    texture: wave,
    filter: (e) => Puff.radius[e] > 0,
    paint(ring, e) {
      const fade = (1 - ageOf(e)) ** 2;
      ring.scaleX = ring.scaleY = Puff.radius[e] * (4 - 3 * fade) * unit;
      ring.color = particleColour(BLAST_HUE, 27, 0.5 * fade);
    },
  });

  return [lights, waves];
}
