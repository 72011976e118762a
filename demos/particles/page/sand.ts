import type { Entity } from "hookwork";
import { ParticleLayer } from "hookwork/pixi";
import { AIRBORNE, type Scene } from "../simulation/scene.js";
import type { Art } from "./art.js";
import { particleColour, PURE } from "./palette.js";

/** About this many grains, at any count, have a halo while they fly. */
const HALOS = 600;

/** The grains, back to front. */
export type Sand = Readonly<Record<"halos" | "beads" | "streaks", ParticleLayer>>;

/** Draws the grains: as beads where they lie, and as streaks of light where they fly. */
export function createSand(scene: Scene, { bead, glow, unit }: Art): Sand {
  const { world, arena, Position, Velocity, Colour, Grain, grains, active } = scene;
  const position = [Position.x, Position.y] as const;
  const haloEvery = Math.ceil(arena.count / HALOS);
  // Fine grains are drawn larger than they are, to close the gaps between them.
  const swell = 2.15 + Math.min(arena.size / 500, 1.3);

  const speedOf = (e: Entity): number => Math.sqrt(Velocity.x[e] ** 2 + Velocity.y[e] ** 2);
  const heatOf = (e: Entity): number => Math.min(speedOf(e) / arena.fallSpeed, 1);
  // Its size shades a grain a little, which gives the dunes their texture.
  const gritOf = (e: Entity): number => 26 * Math.max(Grain.radius[e] - 0.44, -0.08);

  function isFlying(e: Entity): boolean {
    if (Grain.footing[e] !== AIRBORNE) return false;
    // A sleeper has no speed, so only the active can fly.
    return heatOf(e) > (Position.y[e] > 0.35 * arena.height ? 0 : 0.12);
  }

  const halos = new ParticleLayer(world, active, {
    texture: glow,
    position,
    scale: 0.2 * arena.size * unit,
    blendMode: "add",
    filter: (e) => e % haloEvery === 0 && isFlying(e),
    paint(halo, e) {
      halo.color = particleColour(Colour.hue[e], PURE, 0.04 + 0.05 * heatOf(e));
    },
  });

  const beads = new ParticleLayer(world, grains, {
    texture: bead,
    position,
    filter: (e) => !isFlying(e),
    paint(grain, e) {
      const daylight = Math.min(grain.y / (0.17 * arena.height), 1);
      const shade = 9 + 11 * daylight + gritOf(e) + 8 * heatOf(e);
      grain.scaleX = grain.scaleY = swell * Grain.radius[e] * unit;
      grain.color = particleColour(Colour.hue[e], shade, 1);
    },
  });

  const streaks = new ParticleLayer(world, active, {
    texture: bead,
    position,
    blendMode: "add",
    filter: isFlying,
    paint(streak, e) {
      const heat = heatOf(e);
      const stretch = 1 + 1.8 * speedOf(e);
      const shade = PURE + 1 + gritOf(e) + 3 * heat;
      streak.scaleY = (2 - heat) * Grain.radius[e] * unit;
      streak.scaleX = streak.scaleY * stretch;
      streak.rotation = Math.atan2(Velocity.y[e], Velocity.x[e]);
      streak.color = particleColour(Colour.hue[e], shade, 0.6 + 0.4 / stretch);
    },
  });

  return { halos, beads, streaks };
}
