import { checkCount, checkFunction, checkOptions, refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/internals.js";
import type { Grid } from "./storage/grid.js";
import { NearestSearch } from "./searches/nearest-search.js";
import { idlePairSearch, type PairVisitor } from "./searches/pair-search.js";
import { RaySearch } from "./searches/ray-search.js";
import { BOX, Region } from "./searches/overlap-search.js";
import { Shortlist } from "./searches/shortlist.js";

/** The options of `nearest`. */
export interface NearestOptions {
  /** The greatest distance, included. */
  readonly within?: number | undefined;
  /** Called on candidates, nearest first. Those that it rejects do not count towards `k`. */
  readonly filter?: ((entity: Entity) => unknown) | undefined;
  /** An array to fill and return, in place of a new one. */
  readonly out?: Entity[] | undefined;
}

const NEAREST_OPTIONS = ["within", "filter", "out"];
export const NO_OPTIONS = {};

export const coordinate = (value: number): number =>
  typeof value === "number" ? value : refuse("A coordinate", "a number", value);

export const distance = (value: number): number =>
  typeof value === "number" && !Number.isNaN(value) ? value : refuse("A radius", "a number", value);

export function checkVisitor(visit: unknown): void {
  checkFunction("The callback of a search", visit);
}

/** The searches of a grid that start from coordinates. Those that need memory are made on first use. */
export class Searches {
  readonly region: Region;
  private nearestSearch: NearestSearch | undefined = undefined;
  private raySearch: RaySearch | undefined = undefined;
  private shortlist: Shortlist | undefined = undefined;

  constructor(private readonly internals: ContainerInternals<Grid>) {
    this.region = new Region(internals);
  }

  get nearest(): NearestSearch {
    return this.nearestSearch ?? this.makeNearest();
  }

  get ray(): RaySearch {
    return this.raySearch ?? this.makeRay();
  }

  /** Runs `nearest` from the point that it has been given. */
  findNearest(k: number, options: NearestOptions): Entity[] {
    const search = this.nearest;
    if (k !== Infinity) checkCount("The k of nearest", k);
    checkOptions("nearest", options, NEAREST_OPTIONS);
    const { within = Infinity, filter, out = [] } = options;
    if (filter !== undefined) checkFunction("The filter of nearest", filter);
    if (!Array.isArray(out)) refuse("The out option of nearest", "an array", out);
    search.within = distance(within);
    const { x, y, z } = search;
    const canMatch = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z) && within >= 0;
    out.length = canMatch
      ? search.run(Math.min(k, this.internals.membership.size), filter, out)
      : 0;
    return out;
  }

  /** Visits the pairs among the members in the box that `region` has been given. */
  eachPairInBox<Arg>(radius: number, visit: PairVisitor<Arg>, arg: Arg): void {
    checkVisitor(visit);
    const search = idlePairSearch(this.internals);
    search.table.gap = distance(radius);
    if (radius < 0) return;
    const base = this.internals.core.stack.top;
    this.region.gather(BOX);
    search.each(visit, arg, base);
  }

  private makeNearest(): NearestSearch {
    this.shortlist ??= new Shortlist(this.internals.core);
    return (this.nearestSearch = new NearestSearch(this.internals, this.region, this.shortlist));
  }

  private makeRay(): RaySearch {
    this.shortlist ??= new Shortlist(this.internals.core);
    return (this.raySearch = new RaySearch(this.internals, this.shortlist));
  }
}
