import { ParticleContainer, type PointData, type Renderer, type Texture } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import { Channel } from "./channel.js";
import type { Feed } from "./layer-input.js";
import type { Painter } from "./layer.js";
import type { ParticleLayerOptions } from "./particle-layer.js";
import { anchorOf, texturesOf, uploadsOf, type Uploads } from "./particle-options.js";
import { PooledParticle, swapRedAndBlue } from "./pooled-particle.js";

/** Fills a `ParticleContainer` anew in each frame, from a pool that only grows. */
export class ParticlePainter implements Painter<ParticleContainer> {
  readonly root: ParticleContainer;
  size = 0;
  private readonly pool: PooledParticle[] = [];
  private readonly textures: readonly Texture[];
  private readonly frame: Channel;
  private readonly anchor: PointData;
  private readonly paint: ParticleLayerOptions["paint"];
  /** The entity and generation that each particle shows, if a static property depends on them. */
  private readonly owners: Int32Array | undefined;
  private restores = 0;
  private renderer: Renderer | undefined;

  constructor(
    readonly feed: Feed,
    options: ParticleLayerOptions,
  ) {
    const { core, poses, scale, tint, alpha } = feed;
    this.textures = texturesOf(options);
    this.frame = new Channel(core, "A layer's frame", options.frame, 0);
    this.anchor = anchorOf(options);
    this.paint = options.paint;
    const isPainted = this.paint !== undefined;
    const vary: Uploads = {
      position: true,
      rotation: isPainted || poses.rotations.isColumn,
      vertex: isPainted || this.frame.isColumn || scale.isColumn,
      uvs: isPainted || this.frame.isColumn,
      color: isPainted || tint.isColumn || alpha.isColumn,
    };
    const uploads = uploadsOf(options, vary);
    const isPinned = (name: string): boolean =>
      vary[name as keyof Uploads] && !uploads[name as keyof Uploads];
    this.owners = Object.keys(vary).some(isPinned) ? new Int32Array(2 * core.capacity) : undefined;
    this.root = new ParticleContainer({ texture: this.textures[0], dynamicProperties: uploads });
    if (options.blendMode !== undefined) this.root.blendMode = options.blendMode;
    // Each renderer has buffers of its own, but only the first to draw hears of an `update`.
    this.root.onRender = (renderer) => {
      if (renderer !== this.renderer) this.root.update();
      this.renderer = renderer;
    };
  }

  draw(): void {
    const { root, pool, feed } = this;
    this.size = 0;
    feed.each(this.show);
    // `removeParticle` searches the array, so set its length instead. Pixi uploads static properties
    // only for as many particles as there are at the time, so it must hear when there are more.
    const shown = root.particleChildren;
    if (this.size > shown.length || this.restores !== feed.core.restores) root.update();
    this.restores = feed.core.restores;
    while (shown.length < this.size) shown.push(pool[shown.length]);
    if (shown.length > this.size) shown.length = this.size;
  }

  close(): void {
    this.size = this.pool.length = this.root.particleChildren.length = 0;
  }

  /** Writes every field, since the particle last showed another entity, as `paint` left it. */
  private readonly show = (entity: Entity): void => {
    const { pool, textures, frame, anchor, paint } = this;
    const { poses, scale, tint, alpha } = this.feed;
    if (this.size === pool.length) pool.push(new PooledParticle(textures[0]));
    if (this.owners !== undefined) this.noteOwner(this.owners, entity);
    const particle = pool[this.size++];
    particle.x = poses.x;
    particle.y = poses.y;
    particle.rotation = poses.rotation;
    particle.scaleX = particle.scaleY = scale.values[entity & scale.mask];
    particle.anchorX = anchor.x;
    particle.anchorY = anchor.y;
    const opacity = Math.min(Math.max(alpha.values[entity & alpha.mask], 0), 1) * 255;
    particle.color = swapRedAndBlue(tint.values[entity & tint.mask] & 0xffffff) | (opacity << 24);
    const { length } = textures;
    const index = length === 1 ? 0 : (Math.floor(frame.values[entity & frame.mask]) | 0) % length;
    particle.texture = textures[index < 0 ? index + length : index];
    paint?.(particle, entity);
  };

  private noteOwner(owners: Int32Array, entity: Entity): void {
    const at = 2 * this.size;
    const generation = this.feed.core.entities.generations[entity];
    if (owners[at] === entity && owners[at + 1] === generation) return;
    owners[at] = entity;
    owners[at + 1] = generation;
    this.root.update();
  }
}
