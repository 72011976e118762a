import { checkFunction, checkOptions, isObject, refuse } from "../../../base/arguments.js";
import { NONE, STOP, type Entity, type Visitor } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import type { Grid } from "../storage/grid.js";
import type { DistanceSorter } from "./distance.js";
import { Ray, RayMarch } from "./ray-march.js";

/** The options of `raycast` and `eachOnRay`. */
export interface RayOptions {
  /** The greatest distance along the ray, included. By default it has no end. */
  readonly within?: number | undefined;
  /** The radius of a disc, or a ball, to sweep along the ray. 0 by default. */
  readonly thickness?: number | undefined;
  /** Called on hits, nearest first. The ray passes through those that it rejects. */
  readonly filter?: ((entity: Entity) => unknown) | undefined;
  /** An object of yours, whose `distance` is set to how far along the ray each hit is. */
  readonly hit?: { distance: number } | undefined;
}

const RAY_OPTIONS = ["within", "thickness", "filter", "hit"];

/**
 * Checks a ray's options, and reports the hits that `RayMarch` finds, nearest first. A callback may
 * cast rays of its own.
 */
export class RaySearch {
  /** The caller sets the origin and direction before `run`. In a plane, `z` and `dz` stay 0. */
  x = NaN;
  y = NaN;
  z = 0;
  dx = NaN;
  dy = NaN;
  dz = 0;
  private readonly ray = new Ray();
  private readonly march: RayMarch;
  /**
   * The distance of each hit, at the index that the hit has on the world's stack. A nested search
   * overwrites the sorter's distances, but not these.
   */
  private distances = new Float64Array(0);

  constructor(
    private readonly container: ContainerInternals<Grid>,
    private readonly sorter: DistanceSorter,
  ) {
    this.march = new RayMarch(container.structure, this.ray, sorter.heapKeys);
  }

  /**
   * Visits every hit or, with no `visit`, returns the first that passes the filter.
   *
   * Visiting takes one round. Finding the first may take several: each round finds the next hit and
   * those within `lookahead` of it, and `lookahead` doubles for as long as the filter rejects them.
   */
  run<Arg>(options: RayOptions, visit: Visitor<Arg> | undefined, arg: Arg): Entity {
    checkOptions("a ray", options, RAY_OPTIONS);
    const { filter, hit } = options;
    // V8 boxes a double that is read from a property which is sometimes missing, so test with `in`.
    let within = Infinity;
    let thickness = 0;
    if ("within" in options && options.within !== undefined) within = options.within;
    if ("thickness" in options && options.thickness !== undefined) thickness = options.thickness;
    if (typeof within !== "number" || Number.isNaN(within)) {
      refuse("The within option of a ray", "a number", options.within);
    }
    if (typeof thickness !== "number" || Number.isNaN(thickness)) {
      refuse("The thickness of a ray", "a number", options.thickness);
    }
    if (filter !== undefined) checkFunction("The filter of a ray", filter);
    if (hit !== undefined && !isObject(hit)) {
      refuse("The hit option of a ray", "an object, such as { distance: 0 }", hit);
    }
    const { container, ray, march, x, y, z, dx, dy, dz } = this;
    // Zero times a number is NaN unless the number is finite.
    const isFinite = 0 * x + 0 * y + 0 * z + 0 * dx + 0 * dy + 0 * dz === 0;
    if (!isFinite || within < 0 || thickness < 0) return NONE;
    const hasNoDirection = dx === 0 && dy === 0 && dz === 0;
    const length = hasNoDirection ? 0 : Math.min(within, Number.MAX_VALUE);

    const { stack } = container.core;
    const base = stack.top;
    const walk = container.walks.open(NONE);
    try {
      let minDistance = -1;
      let lookahead = visit === undefined ? 0 : Infinity;
      while (minDistance < length) {
        // Set the ray in every round, because a callback may have cast another.
        ray.origin[0] = x;
        ray.origin[1] = y;
        ray.origin[2] = z;
        ray.direction[0] = hasNoDirection ? 1 : dx;
        ray.direction[1] = dy;
        ray.direction[2] = dz;
        ray.thickness = thickness;
        march.minDistance = minDistance;
        march.maxDistance = length;
        march.lookahead = lookahead;
        const start = stack.top;
        this.pushRound(base);
        minDistance = march.maxDistance;
        lookahead = Math.max(2 * lookahead, container.structure.cellSize);
        for (let i = start; i < stack.top; i++) {
          const e = stack.items[i];
          if (!container.hasStayed(walk, e)) continue;
          if (filter !== undefined && !(filter(e) && container.hasStayed(walk, e))) continue;
          if (hit !== undefined) hit.distance = this.distances[i];
          if (visit === undefined || visit(e, arg) === STOP) return e;
        }
      }
      return NONE;
    } finally {
      // eslint-disable-next-line no-restricted-syntax -- A scoped call would box the coordinates.
      stack.top = base;
      container.walks.close(walk);
    }
  }

  /** Pushes one round's hits, nearest first, except those already on the stack from `base` up. */
  private pushRound(base: number): void {
    const { sorter } = this;
    const { stack } = this.container.core;
    const start = stack.top;
    this.ray.prepare();
    this.march.pushHits();
    sorter.keepNearest(base, start, stack.top - start);
    if (this.distances.length < stack.top) {
      const distances = new Float64Array(2 * stack.top);
      distances.set(this.distances);
      this.distances = distances;
    }
    for (let i = start; i < stack.top; i++) this.distances[i] = sorter.heapKeys[2 * stack.items[i]];
  }
}
