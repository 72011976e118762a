import {
  HALF_PI,
  HALF_PI_1,
  HALF_PI_2,
  HALF_PI_3,
  HALF_PI_TAIL,
  TWO_OVER_PI,
} from "./constants.js";
import { scratch } from "./scratch.js";

/** The sine of `x` radians, within 1 ulp, and the same in every engine. */
export function sin(x: number): number {
  scratch[0] = x;
  findSine(0);
  return scratch[0];
}

/** The cosine of `x` radians, within 1 ulp, and the same in every engine. */
export function cos(x: number): number {
  scratch[0] = Math.abs(x);
  findSine(1);
  return scratch[0];
}

/**
 * Replaces the angle in `scratch[0]` with its sine, after adding `phase` quarter turns to its
 * magnitude. This function is kept in one piece so that it is too long for V8 to inline, which
 * keeps `sin` and `cos` short enough to be inlined. The math benchmark guards this.
 */
function findSine(phase: number): void {
  const x = scratch[0];
  if (x === 0 && phase === 0) return;
  if (!Number.isFinite(x)) {
    scratch[0] = NaN;
    return;
  }
  scratch[0] = Math.abs(x);
  const turns = reduceAngle() + phase + (x < 0 ? 2 : 0);
  const r = scratch[0];
  const square = r * r;
  if ((turns & 1) === 0) {
    // Taylor's series for the sine of `scratch[0] + scratch[1]`, to the 17th power.
    let series = 1 / 355_687_428_096_000;
    series = series * square - 1 / 1_307_674_368_000;
    series = series * square + 1 / 6_227_020_800;
    series = series * square - 1 / 39_916_800;
    series = series * square + 1 / 362_880;
    series = series * square - 1 / 5040;
    series = series * square + 1 / 120;
    series = series * square - 1 / 6;
    scratch[0] = r + (r * square * series + scratch[1] * (1 - square / 2));
  } else {
    // Taylor's series for the cosine of the same sum, to the 16th power.
    let series = 1 / 20_922_789_888_000;
    series = series * square - 1 / 87_178_291_200;
    series = series * square + 1 / 479_001_600;
    series = series * square - 1 / 3_628_800;
    series = series * square + 1 / 40_320;
    series = series * square - 1 / 720;
    series = series * square + 1 / 24;
    const head = 1 - square / 2;
    const error = 1 - head - square / 2;
    scratch[0] = head + (error + (square * square * series - r * scratch[1]));
  }
  scratch[0] *= 1 - (turns & 2);
}

/** The base of the digits in `TWO_OVER_PI`, and how many digits after the point are computed. */
const BASE = 0x1000000;
const PLACES = 7;
/** 2^27 + 1. Multiplying by it splits a double into halves whose products are exact. */
const SPLITTER = 0x8000001;
/**
 * 2^-58. If the remainder is below this times the number of quarter turns, subtracting π/2 in three
 * parts leaves too few correct bits.
 */
const MIN_REMAINDER = 3.469446951953614e-18;

const columns = /* @__PURE__ */ new Float64Array(PLACES + 1);

/**
 * Subtracts the nearest multiple of π/2 from the finite, positive angle in `scratch[0]`. It leaves
 * the remainder, within about π/4 of zero, as the sum of `scratch[0]` and `scratch[1]`. Returns the
 * number of quarter turns subtracted, of which only the lowest two bits are reliable.
 */
function reduceAngle(): number {
  const angle = scratch[0];
  if (angle > 1e6) return reducePayneHanek();
  const turns = Math.floor(angle * (1 / HALF_PI) + 0.5);
  const first = angle - turns * HALF_PI_1;
  const second = turns * HALF_PI_2;
  const head = first - second;
  // This recovers the rounding error of `head`. It is exact even if `second` is larger than
  // `first`, because then the subtraction above lost nothing.
  const tail = first - head - second - turns * HALF_PI_3;
  const remainder = head + tail;
  if (Math.abs(remainder) < turns * MIN_REMAINDER) return reducePayneHanek();
  scratch[0] = remainder;
  scratch[1] = head - remainder + tail;
  return turns | 0;
}

/**
 * `reduceAngle` for large angles and for those very near a multiple of π/2, by the method of Payne
 * and Hanek: multiply by 2/π, but compute only the digits near the point.
 */
function reducePayneHanek(): number {
  multiplyByTwoOverPi();
  // If the fraction is a half or more, count one more turn and leave a negative fraction.
  const roundsUp = columns[1] >= BASE / 2 ? 1 : 0;
  let head = -roundsUp;
  let tail = 0;
  for (let place = 1, unit = 1 / BASE; place <= PLACES; place++, unit /= BASE) {
    const term = columns[place] * unit;
    const sum = head + term;
    tail += head - sum + term;
    head = sum;
  }

  // Convert from quarter turns back to radians, with Dekker's exact product.
  const high = head * SPLITTER - (head * SPLITTER - head);
  const low = head - high;
  const piHigh = HALF_PI * SPLITTER - (HALF_PI * SPLITTER - HALF_PI);
  const piLow = HALF_PI - piHigh;
  const product = head * HALF_PI;
  const error = high * piHigh - product + high * piLow + low * piHigh + low * piLow;
  const small = error + (head * HALF_PI_TAIL + tail * HALF_PI);
  scratch[0] = product + small;
  scratch[1] = product - scratch[0] + small;
  return (columns[0] & 3) + roundsUp;
}

/**
 * Multiplies the angle in `scratch[0]` by 2/π, by long multiplication. It writes the units digit to
 * `columns[0]`, and the digits after the point to the other columns.
 */
function multiplyByTwoOverPi(): void {
  let remainder = scratch[0];
  let power = 0;
  for (; remainder >= BASE; power++) remainder /= BASE;
  for (let place = 0; place <= PLACES; place++) columns[place] = 0;
  // A double spans four digits at most, so a column stays below 2^50 and is exact.
  for (; remainder > 0; power--) {
    const digit = Math.floor(remainder);
    remainder = (remainder - digit) * BASE;
    for (let place = Math.max(0, 1 - power); place <= PLACES; place++) {
      columns[place] += digit * TWO_OVER_PI[power + place - 1];
    }
  }
  for (let place = PLACES; place > 0; place--) {
    const carry = Math.floor(columns[place] / BASE);
    columns[place] -= carry * BASE;
    columns[place - 1] += carry;
  }
}
