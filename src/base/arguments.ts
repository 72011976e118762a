/** Run-time checks of arguments. Types are not enough, since callers may be plain JavaScript. */
import { describe, fail } from "./errors.js";

/** Throws `INVALID_ARGUMENT`, as in "A name must be a string, not 3." */
export function refuse(what: string, expected: string, value: unknown, remedy?: string): never {
  const cause = `${what} must be ${expected}, not ${describe(value)}.`;
  fail("INVALID_ARGUMENT", remedy === undefined ? cause : `${cause} ${remedy}`);
}

export const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null;

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== "function") refuse(what, "a function", value);
}

/** Also refuses an async or generator function, whose work would not be done when it returns. */
export function checkPlainFunction(what: string, value: unknown, remedy = "Make it plain."): void {
  checkFunction(what, value);
  const tag = String(Reflect.get(value as object, Symbol.toStringTag));
  if (!/^(Async|Generator)/.test(tag)) return;
  const kind = tag.startsWith("Async") ? "an async" : "a generator";
  fail("INVALID_ARGUMENT", `${what} is ${kind} function. ${remedy}`);
}

export function checkCount(what: string, value: number): void {
  if (!Number.isInteger(value) || value < 0) refuse(what, "a whole number, 0 or more", value);
}

export function checkRange(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  refuse(what, `a whole number from ${least} to ${most}`, value);
}

export function checkChoice(what: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) refuse(what, `one of "${choices.join('", "')}"`, value);
}

/** Refuses an unknown option, which is most often a misspelt one. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isObject(options)) refuse(`The options of ${owner}`, "an object", options);
  for (const name in options) {
    if (!known.includes(name)) checkChoice(`An option of ${owner}`, name, known);
  }
}

/** Refuses a name that is empty, or among those that are `taken`. */
export function checkName(name: unknown, taken: { has(name: string): boolean }): void {
  if (typeof name !== "string" || name === "") refuse("A name", "a string that is not empty", name);
  if (taken.has(name)) {
    fail("DUPLICATE_NAME", `The name ${describe(name)} is taken in this world. Choose another.`);
  }
}

/** The checked value of the `transient` option, which every kind of definition takes. */
export function transientOption(
  label: string,
  { transient = false }: { transient?: boolean | undefined },
): boolean {
  if (typeof transient === "boolean") return transient;
  refuse(`The transient option of ${label}`, "a boolean", transient);
}

/** Refuses something that was defined in another world. */
export function refuseForeign(label: string): never {
  fail("WRONG_WORLD", `Cannot use ${label} here: it belongs to another world. Define it anew.`);
}
