import { checkCount, checkFunction, checkOptions, refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";
import { NumberField, type NumberColumn } from "../../world/fields/numbers.js";
import type { World } from "../../world/world.js";
import type { ContainerInternals } from "../common/container-internals.js";
import {
  containerInternalsOf,
  type Container,
  type ContainerOptions,
} from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import { addColumnInput, type KeyInput } from "../keys/key-source.js";
import { KeyedContainer } from "../keys/keyed-container.js";
import { NearestSearch } from "./searches/nearest-search.js";
import { BOX, OverlapSearch } from "./searches/overlap-search.js";
import { PairSearch, type PairVisitor } from "./searches/pair-search.js";
import { RaySearch } from "./searches/ray-search.js";
import { Shortlist } from "./searches/shortlist.js";
import { Grid } from "./storage/grid.js";

/** The options that `SpatialHash` and `SpatialHash3D` share. */
export interface SpatialOptions extends ContainerOptions {
  /** A column of numbers for each axis. */
  readonly position: readonly ArrayLike<number>[];
  /** The side of a cell. Choose one to two times the usual search radius. */
  readonly cellSize: number;
  /** A column of numbers that makes the members discs, or balls. Distances are then to their edges. */
  readonly radius?: ArrayLike<number> | undefined;
}

/**
 * Finds entities by position, without bounds. Searches are exact, edges included, and are safe
 * walks over what matched when they began. A member or a centre whose position is not finite
 * matches nothing, nor does a member whose radius is negative or not finite. The container itself
 * is walked in ascending numbers.
 */
export abstract class SpatialContainer extends KeyedContainer {
  readonly #searches = searchesOf(this);

  /** @internal */
  protected constructor(world: World, tag: string, options: SpatialOptions, axes: 2 | 3) {
    super(world, tag, options, {
      name: axes === 2 ? "SpatialHash" : "SpatialHash3D",
      options: ["position", "cellSize", "radius"],
      build: (membership, _hook, reads) => build(membership, reads, options, axes),
    });
  }

  /**
   * Visits once each pair of members within `radius` of each other.
   * O(members × size classes + pairs).
   */
  eachPair(radius: number, visit: PairVisitor): void;
  eachPair<Arg>(radius: number, visit: PairVisitor<Arg>, arg: Arg): void;
  eachPair<Arg>(radius: number, visit: PairVisitor<Arg>, arg?: Arg): void {
    checkVisitor(visit);
    const search = this.#searches.pairs;
    search.table.gap = distance(radius);
    if (radius >= 0) search.each(visit, arg as Arg);
  }

  /**
   * Writes the pairs of `eachPair` to `out` as a0, b0, a1, b1 and so on, as many as fit. Returns
   * how many pairs there are, which may be more. O(members × size classes + pairs).
   */
  collectPairs(radius: number, out: Int32Array): number {
    if (!(out instanceof Int32Array)) refuse("The array of collectPairs", "an Int32Array", out);
    const search = this.#searches.pairs;
    search.table.gap = distance(radius);
    return radius >= 0 ? search.collect(out) : 0;
  }
}

function build(
  membership: ContainerMembership,
  reads: KeyInput[],
  options: SpatialOptions,
  axes: 2 | 3,
): Grid {
  const { core, label } = membership;
  const { position, cellSize, radius } = options;
  const readNumbers = (what: string, expected: string, column: unknown): NumberColumn => {
    const field = addColumnInput(core, what, column, reads);
    return field instanceof NumberField ? field.column : refuse(what, expected, field.label);
  };
  const what = `The position of ${label}`;
  const given: unknown = position;
  if (!Array.isArray(given) || given.length !== axes) {
    const [count, z] = axes === 2 ? ["two", ""] : ["three", ", Position.z"];
    refuse(what, `${count} columns, such as [Position.x, Position.y${z}]`, position);
  }
  const columns = Array.from(position, (column) => readNumbers(what, "columns of numbers", column));
  const radii =
    radius === undefined
      ? undefined
      : readNumbers(`The radius of ${label}`, "a column of numbers", radius);
  if (!Number.isFinite(cellSize) || cellSize <= 0) {
    refuse(`The cellSize of ${label}`, "a finite number above 0", cellSize);
  }
  return new Grid(membership, columns, radii, cellSize);
}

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
  readonly overlap: OverlapSearch;
  private nearestSearch: NearestSearch | undefined = undefined;
  private raySearch: RaySearch | undefined = undefined;
  private pairSearch: PairSearch | undefined = undefined;
  private shortlist: Shortlist | undefined = undefined;

  constructor(private readonly internals: ContainerInternals<Grid>) {
    this.overlap = new OverlapSearch(internals);
  }

  get nearest(): NearestSearch {
    return this.nearestSearch ?? this.makeNearest();
  }

  get ray(): RaySearch {
    return this.raySearch ?? this.makeRay();
  }

  get pairs(): PairSearch {
    return (this.pairSearch ??= new PairSearch(this.internals)).idle();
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

  /** Visits the pairs among the members in the box that `overlap` has been given. */
  eachPairInBox<Arg>(radius: number, visit: PairVisitor<Arg>, arg: Arg): void {
    checkVisitor(visit);
    const search = this.pairs;
    search.table.gap = distance(radius);
    if (radius < 0) return;
    const base = this.internals.core.stack.top;
    this.overlap.pushMatches(BOX);
    search.each(visit, arg, base);
  }

  private makeNearest(): NearestSearch {
    this.shortlist ??= new Shortlist(this.internals.core);
    return (this.nearestSearch = new NearestSearch(this.internals, this.overlap, this.shortlist));
  }

  private makeRay(): RaySearch {
    this.shortlist ??= new Shortlist(this.internals.core);
    return (this.raySearch = new RaySearch(this.internals, this.shortlist));
  }
}

/** The searches of a spatial hash. Each hash has one set, which all of its callers share. */
export function searchesOf(container: Container): Searches {
  const internals = containerInternalsOf<Grid<Searches>>(container);
  return (internals.structure.searchState ??= new Searches(internals));
}
