/** The options that both kinds of layer take, and their checks. */
import type { BLEND_MODES } from "pixi.js";
import { checkFunction, checkOptions, refuse } from "../base/arguments.js";
import type { EntityContext } from "../world/entities/entities.js";
import type { Entity } from "../world/entities/entity.js";
import type { CullOptions } from "./culler.js";

/**
 * The options of both kinds of layer. A column is a component's, or a typed array of that length.
 */
export interface LayerOptions<View> {
  /** The columns of x and y. An entity whose position is not finite is not shown. */
  readonly position: readonly [x: ArrayLike<number>, y: ArrayLike<number>];
  /** The angle in radians. It is interpolated along the shortest arc. */
  readonly rotation?: ArrayLike<number> | number | undefined;
  /** The scale, which is the same along both axes. */
  readonly scale?: ArrayLike<number> | number | undefined;
  /** The colour, as 0xRRGGBB. */
  readonly tint?: ArrayLike<number> | number | undefined;
  /** The opacity, from 0 to 1. */
  readonly alpha?: ArrayLike<number> | number | undefined;
  /** One of Pixi's blend modes, for the whole layer. */
  readonly blendMode?: BLEND_MODES | undefined;
  /** Leaves out the members of a grid that are out of sight. */
  readonly cull?: CullOptions | undefined;
  /** Leaves out the entities for which it returns a falsy value. It is called in each `update`. */
  readonly filter?: ((entity: Entity) => unknown) | undefined;
  /**
   * Called for each entity that is shown, in each `update`, after the layer has written to its
   * view.
   */
  readonly paint?: ((view: View, entity: Entity) => unknown) | undefined;
  /**
   * An entity that moves further than this in one step is not interpolated. By default there is no
   * limit.
   */
  readonly snapDistance?: number | undefined;
  /** Whether to record positions before each step, for `update` to blend from. True by default. */
  readonly interpolate?: boolean | undefined;
}

const COMMON_OPTIONS = [
  ...["position", "rotation", "scale", "tint", "alpha", "blendMode"],
  ...["cull", "filter", "paint", "snapDistance", "interpolate"],
];

/**
 * Checks the common options, apart from the columns and `cull`, which are checked where they are
 * read. `own` names the options that only this `kind` of layer has.
 */
export function checkLayerOptions<View>(
  kind: string,
  options: LayerOptions<View>,
  own: readonly string[],
): void {
  checkOptions(`a ${kind}`, options, [...own, ...COMMON_OPTIONS]);
  const { blendMode = "inherit", filter, paint, snapDistance = 0, interpolate = true } = options;
  const position: unknown = options.position;
  if (!Array.isArray(position) || position.length !== 2) {
    refuse("A layer's position", "two columns, such as [Position.x, Position.y]", position);
  }
  if (typeof blendMode !== "string") refuse("A layer's blendMode", 'a name, like "add"', blendMode);
  if (filter !== undefined) checkFunction("A layer's filter", filter);
  if (paint !== undefined) checkFunction("A layer's paint", paint);
  if (typeof snapDistance !== "number" || !(snapDistance >= 0)) {
    refuse("A layer's snapDistance", "a number, 0 or more", snapDistance);
  }
  if (typeof interpolate !== "boolean")
    refuse("A layer's interpolate", "true or false", interpolate);
}

/** Refuses anything but a typed array of numbers that has an item for every entity. */
export function checkColumn(core: EntityContext, what: string, column: unknown): ArrayLike<number> {
  if (!ArrayBuffer.isView(column) || typeof (column as Uint8Array)[0] !== "number") {
    refuse(what, "a column of numbers", column);
  }
  const numbers = column as Uint8Array;
  if (numbers.length <= core.capacity) {
    refuse(`${what}: its length`, `above the world's capacity, ${core.capacity}`, numbers.length);
  }
  return numbers;
}

/**
 * An option that is a column or a constant. Either is read as `values[entity & mask]`, so that no
 * call is needed, which would box the number. A constant is an array of one item, with a mask of 0.
 */
export class ColumnOrConstant {
  readonly values: ArrayLike<number>;
  readonly mask: number;
  /** False if the option was left out, so that this holds the default. */
  readonly isGiven: boolean;
  readonly isColumn: boolean;

  constructor(core: EntityContext, what: string, given: unknown, fallback: number) {
    const value = given === undefined ? fallback : given;
    if (typeof value !== "object" && !Number.isFinite(value)) {
      refuse(what, "a finite number or a column of numbers", value);
    }
    this.values =
      typeof value === "number" ? Float64Array.of(value) : checkColumn(core, what, value);
    this.isGiven = given !== undefined;
    this.isColumn = typeof value !== "number";
    this.mask = this.isColumn ? -1 : 0;
  }
}
