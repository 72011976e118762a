import type { Container, DestroyOptions } from "pixi.js";
import { isObject, refuse } from "../base/arguments.js";
import type { Entity } from "../world/entities/entity.js";
import { fail } from "../base/errors.js";
import type { DisplayLayerOptions } from "./display-layer.js";
import type { Feed } from "./layer-input.js";
import type { Painter } from "./layer.js";
import { destroyTree, ViewRoot } from "./display-views.js";
import { writersFor, type Writer } from "./writers.js";

/** The generation of an entity that a restore has taken, whose own may be given out again. */
const LOST = -1;

interface Binding<View> {
  readonly entity: Entity;
  readonly view: View;
  generation: number;
  /** Whether the `draw` in progress has reached it. */
  isReached: boolean;
  /** Whether the layer has hidden the view. At other times, `visible` is the user's. */
  isHidden: boolean;
}

/** Keeps a view for each entity that has been shown, for as long as it matches. */
export class DisplayPainter<View extends Container> implements Painter<Container> {
  readonly root: Container = new ViewRoot((options) => {
    this.destroyOptions = options;
    for (const { view } of this.bindings) view.removeFromParent();
  });
  size = 0;
  /** What `root.destroy` was given, which goes for the views too. */
  private destroyOptions: DestroyOptions | undefined;
  private readonly bindings: Binding<View>[] = [];
  /** One more than each entity's place in `bindings`. */
  private readonly places: Int32Array;
  private readonly writers: readonly Writer[];
  private readonly options: DisplayLayerOptions<View>;
  private readonly unsubscribe: () => void;

  constructor(
    readonly feed: Feed,
    options: DisplayLayerOptions<View>,
  ) {
    this.options = { ...options };
    this.writers = writersFor(feed);
    this.places = new Int32Array(feed.core.capacity + 1);
    if (options.blendMode !== undefined) this.root.blendMode = options.blendMode;
    this.unsubscribe = feed.core.beforeRestore.add((rewinding) => {
      const { bindings } = this;
      for (let i = 0; i < bindings.length; i++) {
        if (!rewinding.survives(bindings[i].entity)) bindings[i].generation = LOST;
      }
    });
  }

  viewOf(entity: Entity): View | undefined {
    const place = this.places[entity] - 1;
    return place >= 0 && this.holds(this.bindings[place]) ? this.bindings[place].view : undefined;
  }

  draw(): void {
    const { bindings } = this;
    // First, so that `create` can reuse what `dispose` has put by.
    for (let i = bindings.length - 1; i >= 0; i--) if (!this.holds(bindings[i])) this.release(i);
    this.size = 0;
    this.feed.each(this.show);
    for (let i = 0; i < bindings.length; i++) {
      const binding = bindings[i];
      if (!binding.isReached && !binding.isHidden && binding.view.visible) {
        binding.view.visible = false;
        binding.isHidden = true;
      }
      binding.isReached = false;
    }
  }

  close(): void {
    this.unsubscribe();
    this.size = 0;
    for (let i = this.bindings.length - 1; i >= 0; i--) this.release(i);
  }

  private readonly show = (entity: Entity): void => {
    const { writers, feed } = this;
    const binding = this.bindingOf(entity);
    const { view } = binding;
    binding.isReached = true;
    this.size++;
    if (binding.isHidden) view.visible = true;
    binding.isHidden = false;
    for (let i = 0; i < writers.length; i++) writers[i](view, feed, entity);
    this.options.paint?.(view, entity);
  };

  private holds({ entity, generation, view }: Binding<View>): boolean {
    const { matches, core } = this.feed;
    return (
      core.entities.generations[entity] === generation && matches.test(entity) && !view.destroyed
    );
  }

  private bindingOf(entity: Entity): Binding<View> {
    const place = this.places[entity] - 1;
    if (place < 0) return this.bind(entity);
    if (this.holds(this.bindings[place])) return this.bindings[place];
    // A callback has ended it, earlier in this very `draw`.
    this.release(place);
    return this.bind(entity);
  }

  private bind(entity: Entity): Binding<View> {
    const generation = this.feed.core.entities.generations[entity];
    const view = this.options.create(entity);
    if (!isObject(view) || !("addChild" in view) || view.destroyed) {
      const expected = "a display object that is not destroyed";
      refuse(`The result of create for entity ${entity}`, expected, view);
    }
    if (view.parent === this.root) this.refuseShared(entity, view);
    const binding = { entity, view, generation, isReached: false, isHidden: false };
    this.places[entity] = this.bindings.push(binding);
    this.root.addChild(view);
    // `create` may have placed the entity, or asked for the position of another.
    this.feed.poses.find(entity);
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

  private release(place: number): void {
    const { bindings, places } = this;
    const { dispose } = this.options;
    const { entity, view, isHidden } = bindings[place];
    bindings[place] = bindings[bindings.length - 1];
    places[bindings[place].entity] = place + 1;
    places[entity] = 0;
    bindings.pop();
    try {
      view.removeFromParent();
      if (isHidden) view.visible = true;
      if (dispose === undefined) destroyTree(view, this.destroyOptions);
      else dispose(view, entity);
    } catch (error) {
      this.feed.errors.keep(error);
    }
  }
}
