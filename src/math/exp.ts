import { LN2_1, LN2_2 } from "./constants.js";
import { scratch } from "./scratch.js";

/** A power of two is made exactly by writing its exponent bits here. */
const power = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** e to the power of `x`, within 1 ulp, and the same in every engine. */
export function exp(x: number): number {
  scratch[0] = x;
  findExponential();
  return scratch[0];
}

/**
 * Replaces `scratch[0]` with its exponential. With x = n ln 2 + r, the result is 2^n times Taylor's
 * series for e^r, to the 13th power.
 */
function findExponential(): void {
  const x = scratch[0];
  if (!(Math.abs(x) < 746)) {
    scratch[0] = x < 0 ? 0 : x * Infinity;
    return;
  }
  const n = Math.floor(x * (1 / (LN2_1 + LN2_2)) + 0.5);
  const first = x - n * LN2_1;
  const r = first - n * LN2_2;
  const tail = first - r - n * LN2_2;
  let series = 1 / 6_227_020_800;
  series = series * r + 1 / 479_001_600;
  series = series * r + 1 / 39_916_800;
  series = series * r + 1 / 3_628_800;
  series = series * r + 1 / 362_880;
  series = series * r + 1 / 40_320;
  series = series * r + 1 / 5040;
  series = series * r + 1 / 720;
  series = series * r + 1 / 120;
  series = series * r + 1 / 24;
  series = series * r + 1 / 6;
  series = series * r + 1 / 2;

  const head = 1 + r;
  const result = head + (1 - head + r + (tail * head + r * r * series));

  // 2^n may be out of range where the result is not, so it is applied in two halves.
  const half = n >> 1;
  power.setInt32(0, (1023 + half) << 20);
  const factor = power.getFloat64(0);
  scratch[0] = result * (1 + (n & 1)) * factor * factor;
}
