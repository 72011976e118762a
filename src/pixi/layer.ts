import type { Container, PointData } from "pixi.js";
import { isObject, refuse } from "../base/arguments.js";
import type { Entity } from "../world/entities/entity.js";
import { fail } from "../base/errors.js";
import type { Feed } from "./layer-input.js";

/** The part of a layer that puts entities into Pixi's objects. */
export interface Painter<Root> {
  readonly root: Root;
  readonly feed: Feed;
  /** How many entities the latest `draw` showed. */
  readonly size: number;
  /** Neither of these throws: errors go to `feed.errors`. */
  draw(): void;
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
  readonly #painter: Painter<Root>;
  readonly #subscriptions: (() => void)[];
  #isUpdating = false;
  #isClosed = false;

  /** @internal */
  protected constructor(painter: Painter<Root>) {
    this.root = painter.root;
    this.#painter = painter;
    this.#subscriptions = painter.feed.follow();
    // An error here would leave the stage half destroyed, so an update finishes first.
    this.root.once("destroyed", () => !this.#isUpdating && this.close());
  }

  /** How many entities the latest `update` showed. */
  get size(): number {
    return this.#painter.size;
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
    this.#painter.feed.poses.lag = 1 - alpha;
    if (!this.#isClosed) this.#draw();
  }

  /**
   * Where `update(alpha)` puts an entity, in sight or not: for a camera or a label to follow. Fills
   * and returns `out`. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  positionOf(entity: Entity, alpha = 1, out: PointData = { x: NaN, y: NaN }): PointData {
    const { core, poses } = this.#painter.feed;
    core.entities.checkAlive(entity, "layer.positionOf");
    checkAlpha(alpha);
    if (!isObject(out)) refuse("The out of layer.positionOf", "a point, { x, y }", out);
    // A callback may ask, in the middle of an update.
    const { lag } = poses;
    poses.lag = 1 - alpha;
    poses.find(entity);
    poses.lag = lag;
    out.x = poses.x;
    out.y = poses.y;
    return out;
  }

  /** Stops following the world, disposes of any views and destroys `root`, but no texture. */
  close(): void {
    if (this.#isClosed) return;
    this.#checkIdle("layer.close");
    this.#isClosed = true;
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#painter.close();
    if (!this.root.destroyed) this.root.destroy();
    this.#painter.feed.errors.rethrow();
  }

  #draw(): void {
    this.#isUpdating = true;
    try {
      this.#painter.draw();
    } finally {
      this.#isUpdating = false;
    }
    if (this.root.destroyed) this.close();
    this.#painter.feed.errors.rethrow();
  }

  #checkIdle(call: string): void {
    if (!this.#isUpdating) return;
    fail("REENTRANT_CALL", `${call} was called during that layer's update. Call it afterwards.`);
  }
}
