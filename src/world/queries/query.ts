import { isObject, refuse } from "../../base/arguments.js";
import type { Entity, Visitor } from "../entities/entity.js";

/** An array that `collect` can fill. */
export type EntityArray = Int32Array | Uint32Array | Float64Array | Entity[];

/** The entities that match some terms, in ascending order. Changes show at once. */
export interface Query extends Iterable<Entity> {
  /** How many entities match. Cheap even when read after every change. */
  readonly size: number;
  /** What the latest `collect()` found. The array never moves, and nothing else changes it. */
  readonly ids: Int32Array;
  /** Whether an entity is alive, and matches. */
  has(entity: Entity): boolean;
  /** The lowest match, or `NONE`. */
  first(): Entity;
  /** A safe walk: `visit` may change anything, and returns `STOP` to end early. */
  each(visit: Visitor): void;
  each<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  /**
   * Fills `ids`, or `out` if it is given, with the matches, and returns how many there are.
   * Without `out` it is free when nothing has changed.
   */
  collect(out?: EntityArray): number;
  /** Calls `visit` for each stretch of consecutive entities that match now, `end` excluded. */
  runs(visit: (start: Entity, end: Entity) => unknown): void;
  runs<Arg>(visit: (start: Entity, end: Entity, arg: Arg) => unknown, arg: Arg): void;
  /** Destroys the matches. If `world.destroy` would refuse any of them, none is destroyed. */
  destroyAll(): void;
  /** A safe walk. */
  [Symbol.iterator](): IterableIterator<Entity>;
}

/** Throws unless `collect` can write `count` entities to `out`. */
export function checkRoom(out: EntityArray, count: number): void {
  if (Array.isArray(out)) return;
  if (!isObject(out) || !(out.BYTES_PER_ELEMENT >= 4)) {
    refuse("The argument of collect", "an array, an Int32Array or a Uint32Array", out);
  }
  if (out.length < count) refuse("The length of collect's array", `${count} or more`, out.length);
}
