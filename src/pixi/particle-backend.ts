import { Color, Particle, ParticleContainer } from "pixi.js";
import type { ColorSource, PointData, Renderer, Texture } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import type { LayerInput } from "./layer-input.js";
import type { LayerBackend } from "./layer.js";
import { ColumnOrConstant } from "./options.js";
import {
  anchorOf,
  dynamicPropertiesOf,
  texturesOf,
  type ParticleLayerOptions,
  type PropertyFlags,
} from "./particle-options.js";

/**
 * Refills a `ParticleContainer` in each update, from a pool of particles that only grows. A
 * particle belongs to no entity: the nth particle shows the nth entity that is shown.
 */
export class ParticleBackend implements LayerBackend<ParticleContainer> {
  readonly root: ParticleContainer;
  size = 0;
  private readonly pool: PooledParticle[] = [];
  private readonly textures: readonly Texture[];
  private readonly frame: ColumnOrConstant;
  private readonly anchor: PointData;
  private readonly paint: ParticleLayerOptions["paint"];
  /**
   * The entity and generation that each particle shows. It is kept only if a property that Pixi
   * does not upload in every frame differs between entities, so that a change of entity needs an
   * upload.
   */
  private readonly owners: Int32Array | undefined;
  /** The world's count of restores at the latest update. */
  private restores = 0;
  /** The renderer that drew the root last. */
  private renderer: Renderer | undefined;

  constructor(
    readonly input: LayerInput,
    options: ParticleLayerOptions,
  ) {
    const { core, interpolator, scale, tint, alpha } = input;
    this.textures = texturesOf(options);
    this.frame = new ColumnOrConstant(core, "A layer's frame", options.frame, 0);
    this.anchor = anchorOf(options);
    this.paint = options.paint;
    const isPainted = this.paint !== undefined;
    const vary: PropertyFlags = {
      position: true,
      rotation: isPainted || interpolator.rotations.isColumn,
      vertex: isPainted || this.frame.isColumn || scale.isColumn,
      uvs: isPainted || this.frame.isColumn,
      color: isPainted || tint.isColumn || alpha.isColumn,
    };
    const dynamic = dynamicPropertiesOf(options, vary);
    const names = Object.keys(vary) as (keyof PropertyFlags)[];
    const variesButIsStatic = names.some((name) => vary[name] && !dynamic[name]);
    this.owners = variesButIsStatic ? new Int32Array(2 * core.capacity) : undefined;
    this.root = new ParticleContainer({ texture: this.textures[0], dynamicProperties: dynamic });
    if (options.blendMode !== undefined) this.root.blendMode = options.blendMode;
    // Each renderer has buffers of its own, but only the first to draw after `root.update()`
    // uploads the static properties. So a change of renderer asks for another upload.
    this.root.onRender = (renderer) => {
      if (renderer !== this.renderer) this.root.update();
      this.renderer = renderer;
    };
  }

  update(): void {
    const { root, pool, input } = this;
    this.size = 0;
    input.each(this.show);
    // `removeParticle` searches the array, so this sets the array's length instead. Pixi uploads
    // static properties only for the particles that it has at the time, so it must be told when
    // there are more.
    const shown = root.particleChildren;
    if (this.size > shown.length || this.restores !== input.core.restores) root.update();
    this.restores = input.core.restores;
    while (shown.length < this.size) shown.push(pool[shown.length]);
    if (shown.length > this.size) shown.length = this.size;
  }

  close(): void {
    this.size = this.pool.length = this.root.particleChildren.length = 0;
  }

  /**
   * Writes every field, since the particle may have shown another entity, or been changed by
   * `paint`.
   */
  private readonly show = (entity: Entity): void => {
    const { pool, textures, frame, anchor, paint } = this;
    const { interpolator, scale, tint, alpha } = this.input;
    if (this.size === pool.length) pool.push(new PooledParticle(textures[0]));
    if (this.owners !== undefined) this.trackOwner(this.owners, entity);
    const particle = pool[this.size++];
    particle.x = interpolator.x;
    particle.y = interpolator.y;
    particle.rotation = interpolator.rotation;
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

  /** Has Pixi upload the static properties if the next particle showed another entity before. */
  private trackOwner(owners: Int32Array, entity: Entity): void {
    const at = 2 * this.size;
    const generation = this.input.core.entities.generations[entity];
    if (owners[at] === entity && owners[at + 1] === generation) return;
    owners[at] = entity;
    owners[at + 1] = generation;
    this.root.update();
  }
}

/** Turns 0xRRGGBB into 0xBBGGRR, and back. Any higher bits are dropped. */
const swapRedAndBlue = (colour: number): number =>
  ((colour & 0xff) << 16) | (colour & 0xff00) | ((colour >> 16) & 0xff);

/**
 * A particle whose `tint` and `alpha` are stored only in its `color`, as 0xAABBGGRR. The layer can
 * then write that integer, and need not pass a double to a setter, which would box it. The
 * `drawing-allocation` benchmark guards this.
 */
class PooledParticle extends Particle {
  override get alpha(): number {
    return (this.color >>> 24) / 255;
  }

  override set alpha(value: number) {
    this.color = (this.color & 0xffffff) | ((Math.min(Math.max(value, 0), 1) * 255) << 24);
  }

  override get tint(): number {
    return swapRedAndBlue(this.color);
  }

  override set tint(value: ColorSource) {
    const colour = typeof value === "number" ? value : Color.shared.setValue(value).toNumber();
    this.color = (this.color & 0xff000000) | swapRedAndBlue(colour);
  }
}
