import fc from "fast-check";
import { atan2, cos, exp, hypot, sin } from "hookwork";
import { expect, test } from "vitest";
import { forAll, PATIENT } from "../support/property.js";
import * as truth from "./reference.js";

const { MAX_VALUE, MIN_VALUE } = Number;

/** Spread evenly from `-limit` to `limit`. */
const within = (limit: number) =>
  fc.integer({ min: -(2 ** 52), max: 2 ** 52 }).map((n) => (n / 2 ** 52) * limit);
/** Spread evenly over the exponents. */
const anySize = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((x) => x !== 0);
/** Sides of like size, at any scale, the ends of the range included. */
const sides = (count: number) =>
  fc.oneof(
    fc.array(anySize, { minLength: count, maxLength: count }),
    fc
      .tuple(
        fc.array(within(1), { minLength: count, maxLength: count }),
        fc.oneof(anySize, fc.constantFrom(1, 1e-140, 1e-160, 1e-308, 1e-315, 1e154, MAX_VALUE)),
      )
      .map(([shape, scale]) => shape.map((side) => side * scale || MIN_VALUE)),
  );

function expectSineAndCosine(x: number) {
  expect(truth.ulps(sin(x), truth.sin(x)), `sin(${x})`).toBeLessThan(1);
  expect(truth.ulps(cos(x), truth.cos(x)), `cos(${x})`).toBeLessThan(1);
}

test("the reference agrees with values that are known", () => {
  expect([2n * truth.HALF_PI, truth.LN2].map(truth.nearest)).toEqual([Math.PI, Math.LN2]);
  expect([truth.exp(1), truth.hypot(1, 1)].map(truth.nearest)).toEqual([Math.E, Math.SQRT2]);
  expect(truth.nearest(truth.sin(1e22))).toBe(-0.8522008497671888);
  expect(truth.ulps(1 + 3 * Number.EPSILON, truth.ONE)).toBe(3);
});

test("sin and cos are within 1 ulp at any size", PATIENT, () => {
  forAll(fc.oneof(within(7), within(2e6), anySize), 1500, expectSineAndCosine);
});

test("sin and cos are within 1 ulp next to multiples of π/2", PATIENT, () => {
  forAll(fc.oneof(fc.nat(100), fc.nat(700_000), fc.maxSafeNat()), 400, (turns) => {
    expectSineAndCosine(truth.nearest(BigInt(turns) * truth.HALF_PI));
  });
  // The first two come nearest of all doubles, and of those below a million.
  const hardest = [6381956970095103 * 2 ** 797, 45.553093477052, 321307.9594422229];
  [...hardest, MAX_VALUE, MIN_VALUE, 1e6, 2 ** 24, 2 ** 48].forEach(expectSineAndCosine);
});

test("exp is within 1 ulp, from underflow to overflow", PATIENT, () => {
  const edges = fc.constantFrom(709.782712893384, 709.7827128933841, -745.13, -745.14, -708.4);
  const subnormal = within(19).map((x) => x - 727);
  const tiny = fc.double({ min: -1, max: 1, noNaN: true });
  forAll(fc.oneof(within(2), within(750), subnormal, tiny, edges), 1500, (x) => {
    expect(truth.ulps(exp(x), truth.exp(x))).toBeLessThan(1);
  });
});

test("atan2 is within 2 ulps", PATIENT, () => {
  forAll(sides(2), 1200, ([y, x]) => {
    expect(truth.ulps(atan2(y, x), truth.atan2(y, x))).toBeLessThan(2);
  });
});

test.for([
  [2, 1.5],
  [3, 2],
])("hypot of %i sides is within %f ulps", PATIENT, ([count, bound]) => {
  forAll(sides(count), 700, (all) => {
    const length = hypot(all[0], all[1], all[2]);
    expect(truth.ulps(length, truth.hypot(...all))).toBeLessThan(bound);
  });
});
