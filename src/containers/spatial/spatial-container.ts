/**
 * What `SpatialHash` and `SpatialHash3D` have in common. Those two classes only check their
 * arguments and hand them to a search. The work is done in two folders:
 *
 * - `storage/` keeps each member in a cell. Start with `Grid`.
 * - `searches/` reads the grid: `OverlapSearch` for a radius, a box or a cell, `NearestSearch`,
 *   `RaySearch` and `PairSearch`.
 */
import { refuse } from "../../base/arguments.js";
import type { Field } from "../../world/fields/field.js";
import type { NumberColumn } from "../../world/fields/numbers.js";
import type { World } from "../../world/world.js";
import type { ContainerInternals } from "../common/container-internals.js";
import {
  containerInternalsOf,
  type ContainerOptions,
  type ContainerSetup,
} from "../common/container.js";
import { addColumnInput } from "../keys/key-source.js";
import { KeyedContainer } from "../keys/keyed-container.js";
import { checkedRadius, checkVisitor } from "./searches/checks.js";
import { DistanceSorter } from "./searches/distance.js";
import { NearestSearch } from "./searches/nearest-search.js";
import { BOX, OverlapSearch } from "./searches/overlap-search.js";
import { PairSearch, type PairVisitor } from "./searches/pair-search.js";
import { RaySearch } from "./searches/ray-search.js";
import { Grid } from "./storage/grid.js";

/** The options that `SpatialHash` and `SpatialHash3D` share. */
export interface SpatialOptions extends ContainerOptions {
  /** A column of numbers for each axis. */
  readonly position: readonly ArrayLike<number>[];
  /** The side of a cell. Choose one to two times the usual search radius. */
  readonly cellSize: number;
  /**
   * A column of numbers that makes the members discs, or balls. Distances are then to their edges.
   */
  readonly radius?: ArrayLike<number> | undefined;
}

/**
 * Finds entities by position, in a space without bounds. Searches are exact, edges included, and
 * are safe walks over what matched when they began. A member whose position is not finite matches
 * nothing, nor does one whose radius is negative or not finite, nor does a search from a point that
 * is not finite. The container itself is walked in ascending order of entity numbers.
 */
export abstract class SpatialContainer extends KeyedContainer {
  readonly #searches: Searches = searchesOf(this);

  /** @internal */
  protected constructor(world: World, tag: string, options: SpatialOptions, axes: 2 | 3) {
    super(world, tag, options, {
      name: axes === 2 ? "SpatialHash" : "SpatialHash3D",
      options: ["position", "cellSize", "radius"],
      build: (setup) => build(setup, options, axes),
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
    search.pairGrid.gap = checkedRadius(radius);
    if (radius >= 0) search.each(visit, arg as Arg);
  }

  /**
   * Writes the pairs of `eachPair` to `out` as a0, b0, a1, b1 and so on, as many as fit. Returns
   * how many pairs there are, which may be more. O(members × size classes + pairs).
   */
  collectPairs(radius: number, out: Int32Array): number {
    if (!(out instanceof Int32Array)) refuse("The array of collectPairs", "an Int32Array", out);
    const search = this.#searches.pairs;
    search.pairGrid.gap = checkedRadius(radius);
    return radius >= 0 ? search.collect(out) : 0;
  }
}

/**
 * Checks the options, and makes the grid. It adds the fields that the grid reads to `setup.inputs`.
 */
function build(setup: ContainerSetup, options: SpatialOptions, axes: 2 | 3): Grid {
  const { label, membership } = setup;
  const { position, cellSize, radius } = options;
  const readNumbers = (what: string, expected: string, column: unknown): NumberColumn => {
    const field = addColumnInput(setup, what, column);
    return holdsNumbers(field) ? field.column : refuse(what, expected, field.label);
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

/** Whether a field's column holds its values as plain numbers. A boolean counts as 0 or 1. */
function holdsNumbers(field: Field): field is Field & { readonly column: NumberColumn } {
  const { column, value, isEncoded } = field.traits;
  return column === "number" && (value === "number" || value === "boolean") && isEncoded !== true;
}

/** The searches of one grid. Those that need much memory are created on first use. */
class Searches {
  readonly overlap: OverlapSearch;
  private nearestSearch: NearestSearch | undefined = undefined;
  private raySearch: RaySearch | undefined = undefined;
  private pairSearch: PairSearch | undefined = undefined;
  private sorter: DistanceSorter | undefined = undefined;

  constructor(private readonly container: ContainerInternals<Grid>) {
    this.overlap = new OverlapSearch(container);
  }

  get nearest(): NearestSearch {
    return this.nearestSearch ?? this.makeNearest();
  }

  get ray(): RaySearch {
    return this.raySearch ?? this.makeRay();
  }

  /** A pair search that is not running. */
  get pairs(): PairSearch {
    return (this.pairSearch ??= new PairSearch(this.container)).idle();
  }

  /** Visits the pairs among the members in a box, whose corners the caller has set on `overlap`. */
  eachPairInBox<Arg>(radius: number, visit: PairVisitor<Arg>, arg: Arg): void {
    checkVisitor(visit);
    const search = this.pairs;
    search.pairGrid.gap = checkedRadius(radius);
    if (radius < 0) return;
    const base = this.container.core.stack.top;
    this.overlap.pushMatches(BOX);
    search.each(visit, arg, base);
  }

  // These two methods are separate so that the getters stay small enough for V8 to inline.

  private makeNearest(): NearestSearch {
    this.sorter ??= new DistanceSorter(this.container.core);
    return (this.nearestSearch = new NearestSearch(this.container, this.overlap, this.sorter));
  }

  private makeRay(): RaySearch {
    this.sorter ??= new DistanceSorter(this.container.core);
    return (this.raySearch = new RaySearch(this.container, this.sorter));
  }
}

/** The searches of a spatial hash. Each hash has one set, which all of its callers share. */
export function searchesOf(hash: SpatialContainer): Searches {
  const container = containerInternalsOf<Grid<Searches>>(hash);
  return (container.structure.searchState ??= new Searches(container));
}
