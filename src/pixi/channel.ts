import { refuse } from "../base/arguments.js";
import type { Core } from "../world/core.js";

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
export class Channel {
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
