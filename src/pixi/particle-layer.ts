import { Color, Particle, ParticleContainer } from "pixi.js";
import type { ColorSource, PointData, Renderer, Texture } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import type { Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import type { Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { LayerInput } from "./layer-input.js";
import { Layer, type LayerBackend } from "./layer.js";
import { ColumnOrConstant, checkLayerOptions } from "./options.js";
import {
  anchorOf,
  texturesOf,
  dynamicPropertiesOf,
  type ParticleLayerOptions,
  type PropertyFlags,
} from "./particle-options.js";

const OPTIONS = ["texture", "textures", "frame", "anchor", "dynamicProperties"];

/** Draws the entities of a query as the particles of one `ParticleContainer`, lowest number first. */
export class ParticleLayer extends Layer<ParticleContainer> {
  /** Makes a layer for the entities that match `source`. Add its `root` to the stage. */
  constructor(world: World, source: Query | Term, options: ParticleLayerOptions) {
    const matches = filterOf(coreOf(world), source);
    checkLayerOptions("ParticleLayer", options, OPTIONS);
    super(new ParticleBackend(new LayerInput(matches, options), options));
  }
}

/** Fills a `ParticleContainer` anew in each frame, from a pool that only grows. */
export class ParticleBackend implements LayerBackend<ParticleContainer> {
  readonly root: ParticleContainer;
  size = 0;
  private readonly pool: PooledParticle[] = [];
  private readonly textures: readonly Texture[];
  private readonly frame: ColumnOrConstant;
  private readonly anchor: PointData;
  private readonly paint: ParticleLayerOptions["paint"];
  /** The entity and generation that each particle shows, if a static property depends on them. */
  private readonly owners: Int32Array | undefined;
  private restores = 0;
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
    const uploads = dynamicPropertiesOf(options, vary);
    const isPinned = (name: string): boolean =>
      vary[name as keyof PropertyFlags] && !uploads[name as keyof PropertyFlags];
    this.owners = Object.keys(vary).some(isPinned) ? new Int32Array(2 * core.capacity) : undefined;
    this.root = new ParticleContainer({ texture: this.textures[0], dynamicProperties: uploads });
    if (options.blendMode !== undefined) this.root.blendMode = options.blendMode;
    // Each renderer has buffers of its own, but only the first to draw hears of an `update`.
    this.root.onRender = (renderer) => {
      if (renderer !== this.renderer) this.root.update();
      this.renderer = renderer;
    };
  }

  update(): void {
    const { root, pool, input } = this;
    this.size = 0;
    input.each(this.show);
    // `removeParticle` searches the array, so set its length instead. Pixi uploads static properties
    // only for as many particles as there are at the time, so it must hear when there are more.
    const shown = root.particleChildren;
    if (this.size > shown.length || this.restores !== input.core.restores) root.update();
    this.restores = input.core.restores;
    while (shown.length < this.size) shown.push(pool[shown.length]);
    if (shown.length > this.size) shown.length = this.size;
  }

  close(): void {
    this.size = this.pool.length = this.root.particleChildren.length = 0;
  }

  /** Writes every field, since the particle last showed another entity, as `paint` left it. */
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
export const swapRedAndBlue = (colour: number): number =>
  ((colour & 0xff) << 16) | (colour & 0xff00) | ((colour >> 16) & 0xff);

/**
 * A particle whose `tint` and `alpha` are views of its `color`, 0xAABBGGRR. A layer can then write
 * that alone, and pass no double to a setter, which would box it; `drawing-allocation` guards this.
 */
export class PooledParticle extends Particle {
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
