import { refuse } from "../../base/arguments.js";
import { NumberField, type NumberColumn } from "../../world/fields/numbers.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import { readColumn } from "../keys/key-source.js";
import { KeyedContainer, type Read } from "../keys/keyed-container.js";
import { Grid } from "./storage/grid.js";
import { idlePairSearch, type PairVisitor } from "./searches/pair-search.js";
import { checkVisitor, distance } from "./searches.js";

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
  readonly #internals = containerInternalsOf<Grid>(this);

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
    const search = idlePairSearch(this.#internals);
    search.table.gap = distance(radius);
    if (radius >= 0) search.each(visit, arg as Arg);
  }

  /**
   * Writes the pairs of `eachPair` to `out` as a0, b0, a1, b1 and so on, as many as fit. Returns
   * how many pairs there are, which may be more. O(members × size classes + pairs).
   */
  collectPairs(radius: number, out: Int32Array): number {
    if (!(out instanceof Int32Array)) refuse("The array of collectPairs", "an Int32Array", out);
    const search = idlePairSearch(this.#internals);
    search.table.gap = distance(radius);
    return radius >= 0 ? search.collect(out) : 0;
  }
}

function build(
  membership: ContainerMembership,
  reads: Read[],
  options: SpatialOptions,
  axes: 2 | 3,
): Grid {
  const { core, label } = membership;
  const { position, cellSize, radius } = options;
  const readNumbers = (what: string, expected: string, column: unknown): NumberColumn => {
    const field = readColumn(core, what, column, reads);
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
