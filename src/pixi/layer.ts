import type { Container, PointData } from "pixi.js";
import { isObject, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { Entity } from "../world/entities/entity.js";
import type { LayerInput } from "./layer-input.js";

/** The half of a layer that writes to Pixi's objects what its `LayerInput` reads from the world. */
export interface LayerBackend<Root> {
  readonly root: Root;
  readonly input: LayerInput;
  /** How many entities the latest `update` showed. */
  readonly size: number;
  /** Neither `update` nor `close` throws. They keep errors in `input.errors`. */
  update(): void;
  close(): void;
}

function checkAlpha(alpha: number): void {
  if (typeof alpha === "number" && alpha >= 0 && alpha <= 1) return;
  refuse("The alpha to interpolate by", "a number from 0 to 1", alpha);
}

/** Shows the entities of a query in a Pixi container. It reads the world, and never changes it. */
export abstract class Layer<Root extends Container = Container> {
  /** Add this to the stage. Destroying it closes the layer. */
  readonly root: Root;
  readonly #backend: LayerBackend<Root>;
  readonly #subscriptions: (() => void)[];
  #isUpdating = false;
  #isClosed = false;

  /** @internal */
  protected constructor(backend: LayerBackend<Root>) {
    this.root = backend.root;
    this.#backend = backend;
    this.#subscriptions = backend.input.subscribe();
    // `close` throws during an update, which would leave the stage half destroyed. So if a callback
    // destroys the root, the layer closes when the update has finished.
    this.root.once("destroyed", () => !this.#isUpdating && this.close());
  }

  /** How many entities the latest `update` showed. */
  get size(): number {
    return this.#backend.size;
  }

  /**
   * Shows the world as it is, with each entity `alpha` of the way through its latest step. Call it
   * once a frame, before rendering. If a callback throws, the other entities are still shown, and
   * then the first error propagates. O(matches in sight + the highest entity / 32).
   * @throws {HookworkError} `REENTRANT_CALL` from one of the layer's own callbacks.
   */
  update(alpha = 1): void {
    checkAlpha(alpha);
    this.#checkIdle("layer.update");
    this.#backend.input.interpolator.lag = 1 - alpha;
    if (!this.#isClosed) this.#updateBackend();
  }

  /**
   * The position at which `update(alpha)` shows an entity, or would if it were in sight. Use it to
   * make a camera or a label follow the entity. Fills and returns `out`. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  positionOf(entity: Entity, alpha = 1, out: PointData = { x: NaN, y: NaN }): PointData {
    const { core, interpolator } = this.#backend.input;
    core.entities.checkAlive(entity, "layer.positionOf");
    checkAlpha(alpha);
    if (!isObject(out)) refuse("The out of layer.positionOf", "a point, { x, y }", out);
    // A callback may call this in the middle of an update, so that update's lag is put back.
    const { lag } = interpolator;
    interpolator.lag = 1 - alpha;
    interpolator.locate(entity);
    interpolator.lag = lag;
    out.x = interpolator.x;
    out.y = interpolator.y;
    return out;
  }

  /**
   * Unsubscribes from the world, disposes of any views and destroys `root`. It destroys no texture.
   */
  close(): void {
    if (this.#isClosed) return;
    this.#checkIdle("layer.close");
    this.#isClosed = true;
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#backend.close();
    if (!this.root.destroyed) this.root.destroy();
    this.#backend.input.errors.rethrow();
  }

  #updateBackend(): void {
    this.#isUpdating = true;
    try {
      this.#backend.update();
    } finally {
      this.#isUpdating = false;
    }
    if (this.root.destroyed) this.close();
    this.#backend.input.errors.rethrow();
  }

  #checkIdle(call: string): void {
    if (!this.#isUpdating) return;
    fail("REENTRANT_CALL", `${call} was called during that layer's update. Call it afterwards.`);
  }
}
