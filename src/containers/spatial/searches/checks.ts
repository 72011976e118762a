/** The argument checks and the default options that the searches share. */
import { checkFunction, refuse } from "../../../base/arguments.js";

/** The default options of a search. One shared object saves an allocation for each call. */
export const NO_OPTIONS = {};

/** Returns its argument, and throws if that is not a number. */
export const checkedCoordinate = (value: number): number =>
  typeof value === "number" ? value : refuse("A coordinate", "a number", value);

/** Returns its argument, and throws if that is not a number or is NaN. */
export const checkedRadius = (value: number): number =>
  typeof value === "number" && !Number.isNaN(value) ? value : refuse("A radius", "a number", value);

export function checkVisitor(visit: unknown): void {
  checkFunction("The callback of a search", visit);
}
