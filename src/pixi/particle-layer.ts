import type { ParticleContainer } from "pixi.js";
import type { Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import { type Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { LayerInput } from "./layer-input.js";
import { Layer } from "./layer.js";
import { checkLayerOptions } from "./options.js";
import { ParticleBackend } from "./particle-backend.js";
import type { ParticleLayerOptions } from "./particle-options.js";

const OPTIONS = ["texture", "textures", "frame", "anchor", "dynamicProperties"];

/**
 * Draws the entities of a query as the particles of one `ParticleContainer`, lowest number first.
 */
export class ParticleLayer extends Layer<ParticleContainer> {
  /** Makes a layer for the entities that match `source`. Add its `root` to the stage. */
  constructor(world: World, source: Query | Term, options: ParticleLayerOptions) {
    const matches = filterOf(coreOf(world), source);
    checkLayerOptions("ParticleLayer", options, OPTIONS);
    super(new ParticleBackend(new LayerInput(matches, options), options));
  }
}
