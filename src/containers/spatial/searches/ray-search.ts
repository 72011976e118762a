import { checkFunction, checkOptions, isObject, refuse } from "../../../base/arguments.js";
import { NONE, STOP, type Entity, type Visitor } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import type { Grid } from "../storage/grid.js";
import { RayMarch } from "./ray-march.js";
import { Ray } from "./ray.js";
import type { Shortlist } from "./shortlist.js";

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

/** Reports what a ray hits, nearest first. A callback may cast rays of its own. */
export class RaySearch {
  /** The origin and the direction. In a plane, `z` and `dz` stay 0. */
  x = NaN;
  y = NaN;
  z = 0;
  dx = NaN;
  dy = NaN;
  dz = 0;
  private readonly ray = new Ray();
  private readonly march: RayMarch;
  /** The distance of each hit, at its place on the world's stack. It grows as that does. */
  private distances = new Float64Array(0);

  constructor(
    private readonly internals: ContainerInternals<Grid>,
    private readonly shortlist: Shortlist,
  ) {
    this.march = new RayMarch(internals.structure, this.ray, shortlist.heapKeys);
  }

  /**
   * Visits every hit or, with no `visit`, returns the first. That goes in rounds: each finds the
   * next hit and those within `span` of it, and `span` doubles for as long as the filter rejects.
   */
  run<Arg>(options: RayOptions, visit: Visitor<Arg> | undefined, arg: Arg): Entity {
    checkOptions("a ray", options, RAY_OPTIONS);
    const { filter, hit } = options;
    // A read that sometimes finds a double, and sometimes nothing, boxes the double. So ask first.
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
    const { internals, ray, march, x, y, z, dx, dy, dz } = this;
    // Zero times a number is NaN unless the number is finite.
    const isFinite = 0 * x + 0 * y + 0 * z + 0 * dx + 0 * dy + 0 * dz === 0;
    if (!isFinite || within < 0 || thickness < 0) return NONE;
    const isStill = dx === 0 && dy === 0 && dz === 0;
    const length = isStill ? 0 : Math.min(within, Number.MAX_VALUE);

    const { stack } = internals.core;
    const base = stack.top;
    const walk = internals.walks.open(NONE);
    try {
      for (let floor = -1, span = visit === undefined ? 0 : Infinity; floor < length;) {
        ray.origin[0] = x;
        ray.origin[1] = y;
        ray.origin[2] = z;
        ray.direction[0] = isStill ? 1 : dx;
        ray.direction[1] = dy;
        ray.direction[2] = dz;
        ray.thickness = thickness;
        march.floor = floor;
        march.limit = length;
        march.span = span;
        const start = stack.top;
        this.gather(base);
        floor = march.limit;
        span = Math.max(2 * span, internals.structure.cellSize);
        for (let i = start; i < stack.top; i++) {
          const e = stack.items[i];
          if (!internals.hasStayed(walk, e)) continue;
          if (filter !== undefined && !(filter(e) && internals.hasStayed(walk, e))) continue;
          if (hit !== undefined) hit.distance = this.distances[i];
          if (visit === undefined || visit(e, arg) === STOP) return e;
        }
      }
      return NONE;
    } finally {
      stack.top = base;
      internals.walks.close(walk);
    }
  }

  /** Pushes the hits of one round in order, but none that is on the stack from `base` already. */
  private gather(base: number): void {
    const { shortlist } = this;
    const { stack } = this.internals.core;
    const start = stack.top;
    this.ray.aim();
    this.march.gather();
    shortlist.keepNearest(base, start, stack.top - start);
    if (this.distances.length < stack.top) {
      const distances = new Float64Array(2 * stack.top);
      distances.set(this.distances);
      this.distances = distances;
    }
    for (let i = start; i < stack.top; i++)
      this.distances[i] = shortlist.heapKeys[2 * stack.items[i]];
  }
}
