import { checksum, diff, type World } from "hookwork";
import { expect } from "vitest";
import { imageOf } from "../../src/state/images/describe.js";
import { replaceWith } from "../../src/state/images/adopt.js";
import { Loading } from "../../src/state/images/codec.js";
import { coreOf } from "../../src/world/world.js";

/** Saves one world, and loads that into another. */
export function transfer(from: World, to: World, options: { ignoreUnknown?: boolean } = {}) {
  replaceWith(
    imageOf(coreOf(from), "save"),
    new Loading(coreOf(to), options.ignoreUnknown ?? false),
  );
}

/** Expects two sound worlds with the same logical state. */
export function expectSame(a: World, b: World) {
  a.check();
  b.check();
  expect(diff(a, b)).toBeUndefined();
  expect(checksum(a)).toBe(checksum(b));
}
