import { ParticleContainer, type BLEND_MODES, type IParticle, type Texture } from "pixi.js";

/** A `ParticleContainer` that is filled anew in each frame, from a pool that only grows. */
export class ParticleLayer {
  readonly container: ParticleContainer;
  private readonly pool: IParticle[] = [];
  private readonly scalePerUnit: number;
  private used = 0;

  constructor(
    private readonly texture: Texture,
    blendMode: BLEND_MODES,
  ) {
    const dynamicProperties = { position: true, vertex: true, rotation: true, color: true };
    this.container = new ParticleContainer({ texture, blendMode, dynamicProperties });
    this.scalePerUnit = 1 / texture.width;
  }

  /** Adds a round particle to this frame, and returns it for any further change. */
  add(x: number, y: number, diameter: number, colour: number): IParticle {
    const particle = this.pool.at(this.used++) ?? this.grow();
    particle.x = x;
    particle.y = y;
    particle.scaleX = particle.scaleY = diameter * this.scalePerUnit;
    particle.color = colour;
    return particle;
  }

  /** Shows what has been added since the last call, and nothing else. */
  finish(): void {
    // `removeParticle` searches the array, so set its length instead.
    const shown = this.container.particleChildren;
    if (this.used > shown.length) this.container.update();
    while (shown.length < this.used) shown.push(this.pool[shown.length]);
    shown.length = this.used;
    this.used = 0;
  }

  private grow(): IParticle {
    const { texture } = this;
    const particle = {
      x: 0,
      y: 0,
      scaleX: 1,
      scaleY: 1,
      anchorX: 0.5,
      anchorY: 0.5,
      rotation: 0,
      color: 0,
      texture,
    };
    this.pool.push(particle);
    return particle;
  }
}
