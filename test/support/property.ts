import fc from "fast-check";
import { SCALE, scaled, SEED } from "./effort.js";

// `npm run mutate` has no use for the smallest sample that fails.
const endOnFailure = process.env.HOOKWORK_SHRINK === "0";

/** Runs `verify` on seeded samples: `runs` of them in a thorough run. */
export function forAll<Sample>(
  samples: fc.Arbitrary<Sample>,
  runs: number,
  verify: (sample: Sample) => void,
) {
  // Left biased, fast-check spends most of a short test on samples too small to find anything.
  const options = { seed: SEED, numRuns: scaled(runs), unbiased: true };
  fc.assert(fc.property(samples, verify), { ...options, endOnFailure });
}

/** The time limit of a test that calls `forAll`. */
export const PATIENT = { timeout: 60_000 * Math.max(1, SCALE) };

/** Arrays of any length up to `maxLength`. By default fast-check keeps them much shorter. */
export const upTo = <Item>(maxLength: number, item: fc.Arbitrary<Item>) =>
  fc.array(item, { maxLength, size: "max" });

/** One of the names in a table, each as often as its weight says. */
export const weighted = (weights: Record<string, number>) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, n]) => Array<string>(n).fill(name)));

/** A number for `pick`. */
export const die = fc.nat(9999);

export const pick = <Item>(items: readonly Item[], roll: number) => items[roll % items.length];
