/** Numbers in a scene. Those that JSON lacks, or that its tools would spoil, are strings. */

const UNUSUAL = ["NaN", "Infinity", "-Infinity", "-0"];

export function numberToJson(value: number): number | string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

/** The number that `numberToJson` made this string of, if any. */
export const numberSpelt = (text: unknown): number | undefined =>
  UNUSUAL.includes(text as string) ? Number(text) : undefined;

export const bigintSpelt = (text: unknown): bigint | undefined =>
  typeof text === "string" && /^-?\d+$/.test(text) ? BigInt(text) : undefined;

const SMALLEST_NORMAL = 2 ** -126;

/** The double with the fewest digits that rounds to this f32: 0.1 for 0.10000000149011612. */
export function shortestOf(single: number): number {
  if (single === 0 || !Number.isFinite(single)) return single;
  // Any six digits survive in a normal f32, so rounding to six also finds the shorter forms.
  for (let digits = Math.abs(single) < SMALLEST_NORMAL ? 1 : 6; ; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
}
