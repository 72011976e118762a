import { checkCount, checkFunction, checkOptions, refuse } from "../../world/arguments.js";
import type { Entity, Visitor } from "../../world/entity.js";
import { NumberField } from "../../world/field.js";
import type { Membership } from "../../world/membership.js";
import { INDEX } from "../../world/parts.js";
import type { World } from "../../world/world.js";
import type { ContainerOptions } from "../container.js";
import { readColumn } from "../keys/key-source.js";
import { KeyedContainer, type Read } from "../keys/keyed-container.js";
import type { Linkage } from "../linkage.js";
import { Grid } from "./grid.js";
import { NearestSearch } from "./nearest.js";
import { PairSearch, type PairVisitor } from "./pairs.js";
import { Region } from "./region.js";

export interface SpatialHashOptions extends ContainerOptions {
  /** Two columns of numbers. */
  readonly position: readonly [x: ArrayLike<number>, y: ArrayLike<number>];
  /** The side of a cell. It affects only speed: choose one to two times the usual search radius. */
  readonly cellSize: number;
}

export interface NearestOptions {
  /** The greatest distance, included. */
  readonly within?: number;
  /** Called on candidates, nearest first. Those that it rejects do not count towards `k`. */
  readonly filter?: (entity: Entity) => unknown;
  /** An array to fill and return, in place of a new one. */
  readonly out?: Entity[];
}

const NEAREST_OPTIONS = ["within", "filter", "out"];
const NO_OPTIONS: NearestOptions = {};

/**
 * Finds entities by position, in a plane without bounds. Searches are exact, edges included, and
 * are safe walks over what matched when they began. A member or a centre whose position is not
 * finite matches nothing. The container itself is walked in ascending numbers.
 */
export class SpatialHash extends KeyedContainer {
  declare readonly [INDEX]: Linkage<Grid>;
  readonly #region: Region;
  #pairs: PairSearch | undefined;
  #nearest: NearestSearch | undefined;

  constructor(world: World, tag: string, options: SpatialHashOptions) {
    super(world, tag, options, {
      name: "SpatialHash",
      options: ["position", "cellSize"],
      build: (membership, _hook, reads) => build(membership, reads, options),
    });
    this.#region = new Region(this[INDEX]);
  }

  /** Visits the members within `radius` of a point. O(cells and members in the circle's box). */
  eachInRadius(x: number, y: number, radius: number, visit: Visitor): void;
  eachInRadius<Arg>(x: number, y: number, radius: number, visit: Visitor<Arg>, arg: Arg): void;
  eachInRadius<Arg>(x: number, y: number, radius: number, visit: Visitor<Arg>, arg?: Arg): void {
    const region = this.#region;
    region.x = coordinate(x);
    region.y = coordinate(y);
    region.radius.length = distance(radius);
    checkFunction("The callback of a search", visit);
    region.search(true, visit, arg as Arg);
  }

  /** Visits the members with `x0 <= x <= x1` and `y0 <= y <= y1`. O(cells and members there). */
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
    const region = this.#region;
    region.left = coordinate(x0);
    region.top = coordinate(y0);
    region.right = coordinate(x1);
    region.bottom = coordinate(y1);
    checkFunction("The callback of a search", visit);
    region.search(false, visit, arg as Arg);
  }

  /** Visits once each pair of members within `radius` of each other. O(members + pairs). */
  eachPair(radius: number, visit: PairVisitor): void;
  eachPair<Arg>(radius: number, visit: PairVisitor<Arg>, arg: Arg): void;
  eachPair<Arg>(radius: number, visit: PairVisitor<Arg>, arg?: Arg): void {
    checkFunction("The callback of a search", visit);
    const search = (this.#pairs ??= new PairSearch(this[INDEX])).idle();
    search.radius.length = distance(radius);
    if (radius >= 0) search.run(visit, arg as Arg);
  }

  /** Up to `k` members, nearest first. Of two that are equally near, the lower number is first. */
  nearest(x: number, y: number, k: number, options: NearestOptions = NO_OPTIONS): Entity[] {
    const search = (this.#nearest ??= new NearestSearch(this[INDEX], this.#region));
    search.x = coordinate(x);
    search.y = coordinate(y);
    return this.#findNearest(search, k, options);
  }

  #findNearest(search: NearestSearch, k: number, options: NearestOptions): Entity[] {
    if (k !== Infinity) checkCount("The k of nearest", k);
    checkOptions("nearest", options, NEAREST_OPTIONS);
    const { within = Infinity, filter, out = [] } = options;
    if (filter !== undefined) checkFunction("The filter of nearest", filter);
    if (!Array.isArray(out)) refuse("The out option of nearest", "an array", out);
    search.within = distance(within);
    const canMatch = Number.isFinite(search.x) && Number.isFinite(search.y) && within >= 0;
    out.length = canMatch ? search.run(Math.min(k, this.size), filter, out) : 0;
    return out;
  }
}

const coordinate = (value: number): number =>
  typeof value === "number" ? value : refuse("A coordinate", "a number", value);

const distance = (value: number): number =>
  typeof value === "number" && !Number.isNaN(value) ? value : refuse("A radius", "a number", value);

function build(membership: Membership, reads: Read[], options: SpatialHashOptions): Grid {
  const { core, label } = membership;
  const { position, cellSize } = options;
  const what = `The position of ${label}`;
  const columns: unknown = position;
  if (!Array.isArray(columns) || columns.length !== 2) {
    refuse(what, "two columns, such as [Position.x, Position.y]", position);
  }
  const [xs, ys] = position.map((column) => {
    const field = readColumn(core, what, column, reads);
    return field instanceof NumberField
      ? field.column
      : refuse(what, "columns of numbers", field.label);
  });
  if (!Number.isFinite(cellSize) || cellSize <= 0) {
    refuse(`The cellSize of ${label}`, "a finite number above 0", cellSize);
  }
  return new Grid(membership, xs, ys, cellSize);
}
