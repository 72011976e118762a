import type { Container, DestroyOptions } from "pixi.js";
import { checkFunction, isObject, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { Entity } from "../world/entities/entity.js";
import type { Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import { type Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { destroyTree, ViewRoot, writersFor, type Writer } from "./display-views.js";
import { LayerInput } from "./layer-input.js";
import { Layer, type LayerBackend } from "./layer.js";
import { checkLayerOptions, type LayerOptions } from "./options.js";

/** The options of a `DisplayLayer`. */
export interface DisplayLayerOptions<
  View extends Container = Container,
> extends LayerOptions<View> {
  /** Makes the view of an entity, in the first `update` that shows it. */
  readonly create: (entity: Entity) => View;
  /**
   * Called with a view that is no longer needed, once it has been removed from its parent. Without
   * this, the layer destroys the view and its children. The entity may be gone, and its number
   * reused.
   */
  readonly dispose?: ((view: View, entity: Entity) => unknown) | undefined;
}

/**
 * Gives each entity of a query a display object of its own, which is added, moved and disposed of
 * with it. Of rotation, scale, tint and alpha, it writes only those that the options name.
 */
export class DisplayLayer<View extends Container = Container> extends Layer {
  readonly #backend: DisplayBackend<View>;

  /** Makes a layer for the entities that match `source`. Add its `root` to the stage. */
  constructor(world: World, source: Query | Term, options: DisplayLayerOptions<View>) {
    const matches = filterOf(coreOf(world), source);
    checkLayerOptions("DisplayLayer", options, ["create", "dispose"]);
    checkFunction("A DisplayLayer's create", options.create);
    if (options.dispose !== undefined) checkFunction("A DisplayLayer's dispose", options.dispose);
    const backend = new DisplayBackend(new LayerInput(matches, options), options);
    super(backend);
    this.#backend = backend;
  }

  /** The view of an entity that matches, once an `update` has made it. O(1). */
  get(entity: Entity): View | undefined {
    const { entities } = this.#backend.input.core;
    return entities.accepts(entity, "layer.get") ? this.#backend.viewOf(entity) : undefined;
  }
}

/**
 * Marks the binding of an entity that a restore has removed. A restore rewinds generations, so the
 * real one could come to match a different entity.
 */
const INVALID_GENERATION = -1;

/** An entity and its view. */
interface Binding<View> {
  readonly entity: Entity;
  readonly view: View;
  generation: number;
  /** Whether the update in progress has shown the entity. */
  isVisited: boolean;
  /** Whether the layer has hidden the view. At other times, `visible` is the user's. */
  isHidden: boolean;
}

/**
 * Keeps a view for each entity that has been shown, for as long as the entity matches. The view of
 * one that is culled or filtered out is only hidden.
 */
class DisplayBackend<View extends Container> implements LayerBackend<Container> {
  readonly root: Container = new ViewRoot((options) => {
    this.destroyOptions = options;
    for (const { view } of this.bindings) view.removeFromParent();
  });
  size = 0;
  /** The options that `root.destroy` was given. The views are destroyed with the same. */
  private destroyOptions: DestroyOptions | undefined;
  private readonly bindings: Binding<View>[] = [];
  /** For each entity, its index in `bindings` plus 1, or 0 if it has no view. */
  private readonly bindingIndices: Int32Array;
  private readonly writers: readonly Writer[];
  private readonly options: DisplayLayerOptions<View>;
  private readonly unsubscribe: () => void;

  constructor(
    readonly input: LayerInput,
    options: DisplayLayerOptions<View>,
  ) {
    this.options = { ...options };
    this.writers = writersFor(input);
    this.bindingIndices = new Int32Array(input.core.capacity + 1);
    if (options.blendMode !== undefined) this.root.blendMode = options.blendMode;
    this.unsubscribe = input.core.beforeRestore.add((restore) => {
      const { bindings } = this;
      for (let i = 0; i < bindings.length; i++) {
        if (!restore.survives(bindings[i].entity)) bindings[i].generation = INVALID_GENERATION;
      }
    });
  }

  viewOf(entity: Entity): View | undefined {
    const index = this.bindingIndices[entity] - 1;
    return index >= 0 && this.isValid(this.bindings[index]) ? this.bindings[index].view : undefined;
  }

  update(): void {
    const { bindings } = this;
    // Stale views are disposed of first, so that `create` can reuse those that `dispose` has
    // pooled.
    for (let i = bindings.length - 1; i >= 0; i--) if (!this.isValid(bindings[i])) this.unbind(i);
    this.size = 0;
    this.input.each(this.show);
    // Hide the views of the entities that were not shown.
    for (let i = 0; i < bindings.length; i++) {
      const binding = bindings[i];
      if (!binding.isVisited && !binding.isHidden && binding.view.visible) {
        binding.view.visible = false;
        binding.isHidden = true;
      }
      binding.isVisited = false;
    }
  }

  close(): void {
    this.unsubscribe();
    this.size = 0;
    for (let i = this.bindings.length - 1; i >= 0; i--) this.unbind(i);
  }

  private readonly show = (entity: Entity): void => {
    const { writers, input } = this;
    const binding = this.bindingOf(entity);
    const { view } = binding;
    binding.isVisited = true;
    this.size++;
    if (binding.isHidden) view.visible = true;
    binding.isHidden = false;
    for (let i = 0; i < writers.length; i++) writers[i](view, input, entity);
    this.options.paint?.(view, entity);
  };

  /** Whether the binding's entity still exists and matches, and its view has not been destroyed. */
  private isValid({ entity, generation, view }: Binding<View>): boolean {
    const { matches, core } = this.input;
    return (
      core.entities.generations[entity] === generation && matches.test(entity) && !view.destroyed
    );
  }

  private bindingOf(entity: Entity): Binding<View> {
    const index = this.bindingIndices[entity] - 1;
    if (index < 0) return this.bind(entity);
    if (this.isValid(this.bindings[index])) return this.bindings[index];
    // A callback has made the binding invalid, earlier in this same update.
    this.unbind(index);
    return this.bind(entity);
  }

  private bind(entity: Entity): Binding<View> {
    const generation = this.input.core.entities.generations[entity];
    const view = this.options.create(entity);
    if (!isObject(view) || !("addChild" in view) || view.destroyed) {
      const expected = "a display object that is not destroyed";
      refuse(`The result of create for entity ${entity}`, expected, view);
    }
    if (view.parent === this.root) this.refuseShared(entity, view);
    const binding = { entity, view, generation, isVisited: false, isHidden: false };
    this.bindingIndices[entity] = this.bindings.push(binding);
    this.root.addChild(view);
    // `create` may have moved the entity, or overwritten its pose by calling `positionOf`.
    this.input.interpolator.locate(entity);
    return binding;
  }

  private refuseShared(entity: Entity, view: View): never {
    const owner = this.bindings.find((binding) => binding.view === view)?.entity;
    const whose = owner === undefined ? "a child of the layer's root" : `that of entity ${owner}`;
    fail(
      "INVALID_ARGUMENT",
      `The view that create returned for entity ${entity} is already ${whose}. Make a new one in ` +
        `each call, as in create: () => new Sprite(texture), and leave the layer to add it.`,
    );
  }

  /** Removes a binding by moving the last one into its place, and disposes of its view. */
  private unbind(index: number): void {
    const { bindings, bindingIndices } = this;
    const { dispose } = this.options;
    const { entity, view, isHidden } = bindings[index];
    bindings[index] = bindings[bindings.length - 1];
    bindingIndices[bindings[index].entity] = index + 1;
    bindingIndices[entity] = 0;
    bindings.pop();
    try {
      view.removeFromParent();
      if (isHidden) view.visible = true;
      if (dispose === undefined) destroyTree(view, this.destroyOptions);
      else dispose(view, entity);
    } catch (error) {
      this.input.errors.keep(error);
    }
  }
}
