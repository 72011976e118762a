import { checksum, diff, load, save, type LoadOptions, type World } from "hookwork";
import { expect } from "vitest";

/** Saves one world, and loads that into another. */
export const transfer = (from: World, to: World, options?: LoadOptions) =>
  load(to, save(from), options);

/** Expects two sound worlds with the same logical state. */
export function expectSame(a: World, b: World) {
  a.check();
  b.check();
  expect(diff(a, b)).toBeUndefined();
  expect(checksum(a)).toBe(checksum(b));
}
