import type { BLEND_MODES } from "pixi.js";
import { checkFunction, checkOptions, refuse } from "../base/arguments.js";
import type { Core } from "../world/core.js";
import type { Entity } from "../world/entities/entity.js";
import type { CullOptions } from "./culler.js";

/** What both kinds of layer take. A column is a component's, or a typed array just as long. */
export interface LayerOptions<View> {
  /** Two columns. An entity whose position is not finite is not shown. */
  readonly position: readonly [x: ArrayLike<number>, y: ArrayLike<number>];
  /** In radians. It is interpolated by the shortest arc. */
  readonly rotation?: ArrayLike<number> | number | undefined;
  /** The same along both axes. */
  readonly scale?: ArrayLike<number> | number | undefined;
  /** As 0xRRGGBB. */
  readonly tint?: ArrayLike<number> | number | undefined;
  /** From 0 to 1. */
  readonly alpha?: ArrayLike<number> | number | undefined;
  /** One of Pixi's, for the whole layer. */
  readonly blendMode?: BLEND_MODES | undefined;
  /** Leaves out the members of a grid that are out of sight. */
  readonly cull?: CullOptions | undefined;
  /** Leaves out the entities that it rejects. It is asked in each `update`. */
  readonly filter?: ((entity: Entity) => unknown) | undefined;
  /** Has the last word on each entity that is shown, in each `update`. */
  readonly paint?: ((view: View, entity: Entity) => unknown) | undefined;
  /** A longer move in one step is a jump, and is not interpolated. By default none is. */
  readonly snapDistance?: number | undefined;
  /** Whether to note positions before each step, for `update` to blend from. True by default. */
  readonly interpolate?: boolean | undefined;
}

const COMMON_OPTIONS = [
  ...["position", "rotation", "scale", "tint", "alpha", "blendMode"],
  ...["cull", "filter", "paint", "snapDistance", "interpolate"],
];

/** Checks all but the columns and `cull`. `own` names the options that only this `kind` has. */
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

/** Refuses all but a typed array of numbers that has a place for every entity. */
export function checkColumn(core: Core, what: string, column: unknown): ArrayLike<number> {
  if (!ArrayBuffer.isView(column) || typeof (column as Uint8Array)[0] !== "number") {
    refuse(what, "a column of numbers", column);
  }
  const numbers = column as Uint8Array;
  if (numbers.length <= core.capacity) {
    refuse(`${what}: its length`, `above the world's capacity, ${core.capacity}`, numbers.length);
  }
  return numbers;
}

/** A column or a constant. Either is read as `values[entity & mask]`, which boxes no number. */
export class ColumnOrConstant {
  readonly values: ArrayLike<number>;
  readonly mask: number;
  readonly isGiven: boolean;
  readonly isColumn: boolean;

  constructor(core: Core, what: string, given: unknown, fallback: number) {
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
