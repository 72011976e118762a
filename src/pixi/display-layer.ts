import type { Container } from "pixi.js";
import { checkFunction } from "../base/arguments.js";
import type { Entity } from "../world/entities/entity.js";
import type { Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import type { Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { DisplayPainter } from "./display-painter.js";
import { Feed } from "./layer-input.js";
import { Layer } from "./layer.js";
import { checkLayerOptions, type LayerOptions } from "./options.js";

/** The options of a `DisplayLayer`. */
export interface DisplayLayerOptions<
  View extends Container = Container,
> extends LayerOptions<View> {
  /** Makes the view of an entity, in the first `update` that shows it. */
  readonly create: (entity: Entity) => View;
  /**
   * Takes a view that has been removed from its parent, in place of destroying it and its children.
   * The entity may be gone by now, and its number reused.
   */
  readonly dispose?: ((view: View, entity: Entity) => unknown) | undefined;
}

/**
 * Gives each entity of a query a display object of its own, which is added, moved and disposed of
 * with it. Of rotation, scale, tint and alpha, it writes only those that the options name.
 */
export class DisplayLayer<View extends Container = Container> extends Layer {
  readonly #painter: DisplayPainter<View>;

  /** Makes a layer for the entities that match `source`. Add its `root` to the stage. */
  constructor(world: World, source: Query | Term, options: DisplayLayerOptions<View>) {
    const matches = filterOf(coreOf(world), source);
    checkLayerOptions("DisplayLayer", options, ["create", "dispose"]);
    checkFunction("A DisplayLayer's create", options.create);
    if (options.dispose !== undefined) checkFunction("A DisplayLayer's dispose", options.dispose);
    const painter = new DisplayPainter(new Feed(matches, options), options);
    super(painter);
    this.#painter = painter;
  }

  /** The view of an entity that matches, once an `update` has made it. O(1). */
  get(entity: Entity): View | undefined {
    const { entities } = this.#painter.feed.core;
    return entities.accepts(entity, "layer.get") ? this.#painter.viewOf(entity) : undefined;
  }
}
