import type { Particle, ParticleContainer, ParticleProperties, PointData, Texture } from "pixi.js";
import type { Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import type { Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { Feed } from "./layer-input.js";
import { Layer } from "./layer.js";
import { checkLayerOptions, type LayerOptions } from "./options.js";
import { ParticlePainter } from "./particle-painter.js";

/** The options of a `ParticleLayer`. */
export interface ParticleLayerOptions extends LayerOptions<Particle> {
  /** The texture of every particle. Give either this or `textures`. */
  readonly texture?: Texture | undefined;
  /** Parts of one atlas, which `frame` chooses from. */
  readonly textures?: readonly Texture[] | undefined;
  /** An index into `textures`. It is rounded down, and wraps around. */
  readonly frame?: ArrayLike<number> | number | undefined;
  /** The point of the texture that lies on the position: 0.5, the middle, by default. */
  readonly anchor?: number | PointData | undefined;
  /**
   * What Pixi uploads in every frame. By default that is whatever a column or `paint` can change.
   * The rest is uploaded when other entities are shown, and after `root.update()`.
   */
  readonly dynamicProperties?: ParticleProperties | undefined;
}

const OPTIONS = ["texture", "textures", "frame", "anchor", "dynamicProperties"];

/** Draws the entities of a query as the particles of one `ParticleContainer`, lowest number first. */
export class ParticleLayer extends Layer<ParticleContainer> {
  /** Makes a layer for the entities that match `source`. Add its `root` to the stage. */
  constructor(world: World, source: Query | Term, options: ParticleLayerOptions) {
    const matches = filterOf(coreOf(world), source);
    checkLayerOptions("ParticleLayer", options, OPTIONS);
    super(new ParticlePainter(new Feed(matches, options), options));
  }
}
