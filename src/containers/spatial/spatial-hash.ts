import type { Entity, Visitor } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { checkedCoordinate, checkedRadius, checkVisitor, NO_OPTIONS } from "./searches/checks.js";
import type { NearestOptions } from "./searches/nearest-search.js";
import { BALL, BOX, CELL } from "./searches/overlap-search.js";
import type { PairVisitor } from "./searches/pair-search.js";
import type { RayOptions } from "./searches/ray-search.js";
import { searchesOf, SpatialContainer, type SpatialOptions } from "./spatial-container.js";

/** The options of a `SpatialHash`. */
export interface SpatialHashOptions extends SpatialOptions {
  /** Two columns of numbers. */
  readonly position: readonly [x: ArrayLike<number>, y: ArrayLike<number>];
}

/** Finds points or discs in a plane. Searches are exact, edges included, and are safe walks. */
export class SpatialHash extends SpatialContainer {
  readonly #searches = searchesOf(this);

  /** Adds a spatial hash to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: SpatialHashOptions) {
    super(world, tag, options, 2);
  }

  /** Visits the members within `radius` of a point. O(cells and members in the circle's box). */
  eachInRadius(x: number, y: number, radius: number, visit: Visitor): void;
  eachInRadius<Arg>(x: number, y: number, radius: number, visit: Visitor<Arg>, arg: Arg): void;
  eachInRadius<Arg>(x: number, y: number, radius: number, visit: Visitor<Arg>, arg?: Arg): void {
    const { overlap } = this.#searches;
    overlap.x = checkedCoordinate(x);
    overlap.y = checkedCoordinate(y);
    overlap.radius.length = checkedRadius(radius);
    checkVisitor(visit);
    overlap.search(BALL, visit, arg as Arg);
  }

  /**
   * Visits the members that overlap a box, given its low corner first. O(cells and members there).
   */
  eachInBox(x0: number, y0: number, x1: number, y1: number, visit: Visitor): void;
  eachInBox<Arg>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    visit: Visitor<Arg>,
    arg: Arg,
  ): void;
  eachInBox<Arg>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    visit: Visitor<Arg>,
    arg?: Arg,
  ): void {
    const { overlap } = this.#searches;
    overlap.x = checkedCoordinate(x0);
    overlap.y = checkedCoordinate(y0);
    overlap.x1 = checkedCoordinate(x1);
    overlap.y1 = checkedCoordinate(y1);
    checkVisitor(visit);
    overlap.search(BOX, visit, arg as Arg);
  }

  /** Like `eachPair`, among the members that `eachInBox` would visit. It costs as much as both. */
  eachPairInBox(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    radius: number,
    visit: PairVisitor,
  ): void;
  eachPairInBox<Arg>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    radius: number,
    visit: PairVisitor<Arg>,
    arg: Arg,
  ): void;
  eachPairInBox<Arg>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    radius: number,
    visit: PairVisitor<Arg>,
    arg?: Arg,
  ): void {
    const { overlap } = this.#searches;
    overlap.x = checkedCoordinate(x0);
    overlap.y = checkedCoordinate(y0);
    overlap.x1 = checkedCoordinate(x1);
    overlap.y1 = checkedCoordinate(y1);
    this.#searches.eachPairInBox(radius, visit, arg as Arg);
  }

  /** Visits the members whose centres are in the cell that holds a point. O(members near it). */
  eachInCell(x: number, y: number, visit: Visitor): void;
  eachInCell<Arg>(x: number, y: number, visit: Visitor<Arg>, arg: Arg): void;
  eachInCell<Arg>(x: number, y: number, visit: Visitor<Arg>, arg?: Arg): void {
    const { overlap } = this.#searches;
    overlap.x = checkedCoordinate(x);
    overlap.y = checkedCoordinate(y);
    checkVisitor(visit);
    overlap.search(CELL, visit, arg as Arg);
  }

  /**
   * Up to `k` members, nearest first. Of two that are equally near, the lower number is first.
   * O(cells and members out to the last of them).
   */
  nearest(x: number, y: number, k: number, options: NearestOptions = NO_OPTIONS): Entity[] {
    const { nearest } = this.#searches;
    nearest.x = checkedCoordinate(x);
    nearest.y = checkedCoordinate(y);
    return nearest.run(k, options);
  }

  /**
   * The first member that a ray hits, or `NONE`. The direction may have any length.
   * O(cells and members along the ray, up to the hit), and O(members) for any ray with no filter.
   */
  raycast(x: number, y: number, dx: number, dy: number, options: RayOptions = NO_OPTIONS): Entity {
    const { ray } = this.#searches;
    ray.x = checkedCoordinate(x);
    ray.y = checkedCoordinate(y);
    ray.dx = checkedCoordinate(dx);
    ray.dy = checkedCoordinate(dy);
    return ray.run(options, undefined, undefined);
  }

  /** Visits all that a ray hits, nearest first. O(cells and members along it + hits × log hits). */
  eachOnRay(
    x: number,
    y: number,
    dx: number,
    dy: number,
    options: RayOptions,
    visit: Visitor,
  ): void;
  eachOnRay<Arg>(
    x: number,
    y: number,
    dx: number,
    dy: number,
    options: RayOptions,
    visit: Visitor<Arg>,
    arg: Arg,
  ): void;
  eachOnRay<Arg>(
    x: number,
    y: number,
    dx: number,
    dy: number,
    options: RayOptions,
    visit: Visitor<Arg>,
    arg?: Arg,
  ): void {
    const { ray } = this.#searches;
    ray.x = checkedCoordinate(x);
    ray.y = checkedCoordinate(y);
    ray.dx = checkedCoordinate(dx);
    ray.dy = checkedCoordinate(dy);
    checkVisitor(visit);
    ray.run(options, visit, arg as Arg);
  }
}
