import { Container } from "pixi.js";
import { PUFF_STEPS } from "../simulation/lifetimes.js";
import type { Arena } from "../simulation/arena.js";
import type { Scene } from "../simulation/scene.js";
import { BRIGHTEST, particleColour, PURE } from "./palette.js";
import { ParticleLayer } from "./particle-layer.js";
import { beadTexture, glowTexture, ringTexture, waveTexture } from "../../shared/textures.js";

const BLAST_HUE = 200;

export const emitterRadius = (arena: Arena): number => 0.02 * arena.size;

/** Draws all that is not a grain: puffs, blasts and emitters. */
export class Effects {
  readonly lights = new ParticleLayer(glowTexture(), "add");
  private readonly waves = new ParticleLayer(waveTexture(), "add");
  private readonly rings = new ParticleLayer(ringTexture(), "normal");
  private readonly cores = new ParticleLayer(beadTexture(), "normal");
  private readonly layers = [this.lights, this.waves, this.rings, this.cores];
  readonly container = new Container({ children: this.layers.map((layer) => layer.container) });
  /** Whether each emitter shows a cross, because a click would remove it. */
  showsCrosses = false;

  draw(scene: Scene): void {
    this.drawPuffs(scene);
    this.drawEmitters(scene);
    for (const layer of this.layers) layer.finish();
  }

  private drawPuffs({ world, arena, Position, Colour, Puff, puffs }: Scene): void {
    const size = 1.6 + arena.size / 170;
    const strength = Math.min(170 / arena.size, 0.8);
    puffs.each((e) => {
      const age = (world.tick - Puff.firstTick[e]) / PUFF_STEPS;
      const fade = (1 - age) * (1 - age);
      const x = Position.x[e];
      const y = Position.y[e];
      const reach = Puff.radius[e];
      if (reach === 0) {
        const colour = particleColour(Colour.hue[e], 23, strength * fade);
        this.lights.add(x, y + size * age, size * (0.8 + 2 * age), colour);
      } else {
        this.lights.add(x, y, 4 * reach, particleColour(BLAST_HUE, 27, fade * fade));
        this.waves.add(x, y, reach * (4 - 3 * fade), particleColour(BLAST_HUE, 27, 0.5 * fade));
      }
    });
  }

  private drawEmitters({ arena, Position, Colour, emitters }: Scene): void {
    const diameter = 2 * emitterRadius(arena);
    emitters.each((e) => {
      const x = Position.x[e];
      const y = Position.y[e];
      const hue = Colour.hue[e];
      const white = particleColour(hue, BRIGHTEST, 1);
      this.lights.add(x, y, 4 * diameter, particleColour(hue, PURE, 0.55));
      this.rings.add(x, y, diameter, particleColour(hue, 26, 1));
      if (!this.showsCrosses) {
        this.cores.add(x, y, 0.3 * diameter, white);
        return;
      }
      for (const rotation of [Math.PI / 4, -Math.PI / 4]) {
        const arm = this.cores.add(x, y, 0.11 * diameter, white);
        arm.scaleX *= 5;
        arm.rotation = rotation;
      }
    });
  }
}
