import { Container } from "pixi.js";
import { AIRBORNE, type Scene } from "../simulation/scene.js";
import { particleColour, PURE } from "./palette.js";
import { ParticleLayer } from "./particle-layer.js";
import { beadTexture, glowTexture } from "../../shared/textures.js";

/** About this many grains, at any count, have a halo while they fly. */
const HALOS = 600;

/** Draws the grains: as beads where they lie, and as streaks of light where they fly. */
export class Sand {
  private readonly halos = new ParticleLayer(glowTexture(), "add");
  readonly beads = new ParticleLayer(beadTexture(), "normal");
  readonly streaks = new ParticleLayer(beadTexture(), "add");
  private readonly layers = [this.halos, this.beads, this.streaks];
  readonly container = new Container({ children: this.layers.map((layer) => layer.container) });

  /** `lag` is how far behind the last step to draw, in steps. */
  draw({ arena, Position, Velocity, Colour, Grain, grains }: Scene, lag: number): void {
    const haloEvery = Math.ceil(arena.count / HALOS);
    // Fine grains are drawn larger than they are, to close the gaps between them.
    const swell = 2.15 + Math.min(arena.size / 500, 1.3);

    for (let i = 0, count = grains.collect(); i < count; i++) {
      const e = grains.ids[i];
      const vx = Velocity.x[e];
      const vy = Velocity.y[e];
      const x = Position.x[e] - vx * lag;
      const y = Position.y[e] - vy * lag;
      const speed = Math.sqrt(vx * vx + vy * vy);
      const heat = Math.min(speed / arena.fallSpeed, 1);
      const hue = Colour.hue[e];
      const radius = Grain.radius[e];
      // Its size shades a grain a little, which gives the dunes their texture.
      const grit = 26 * Math.max(radius - 0.44, -0.08);

      const isFlying = Grain.footing[e] === AIRBORNE && (heat > 0.12 || y > 0.35 * arena.height);
      if (!isFlying || speed === 0) {
        const daylight = Math.min(y / (0.17 * arena.height), 1);
        const shade = 9 + 11 * daylight + grit + 8 * heat;
        this.beads.add(x, y, swell * radius, particleColour(hue, shade, 1));
        continue;
      }

      const stretch = 1 + 1.8 * speed;
      const colour = particleColour(hue, PURE + 1 + grit + 3 * heat, 0.6 + 0.4 / stretch);
      const streak = this.streaks.add(x, y, (2 - heat) * radius, colour);
      streak.scaleX *= stretch;
      streak.rotation = Math.atan2(vy, vx);
      if (e % haloEvery === 0) {
        this.halos.add(x, y, 0.2 * arena.size, particleColour(hue, PURE, 0.04 + 0.05 * heat));
      }
    }
    for (const layer of this.layers) layer.finish();
  }
}
