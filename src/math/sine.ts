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
 * Replaces register 0 with its sine, after `lead` more quarter turns away from zero. In one piece it
 * is too long for V8 to inline, which keeps `sin` and `cos` short enough. The math benchmark guards this.
 */
function findSine(lead: number): void {
  const x = scratch[0];
  if (x === 0 && lead === 0) return;
  if (!Number.isFinite(x)) {
    scratch[0] = NaN;
    return;
  }
  scratch[0] = Math.abs(x);
  const turns = reduce() + lead + (x < 0 ? 2 : 0);
  const r = scratch[0];
  const square = r * r;
  if ((turns & 1) === 0) {
    // Taylor's series for the sine of the sum of registers 0 and 1, to the 17th power.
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
    // The cosine's, to the 16th.
    let series = 1 / 20_922_789_888_000;
    series = series * square - 1 / 87_178_291_200;
    series = series * square + 1 / 479_001_600;
    series = series * square - 1 / 3_628_800;
    series = series * square + 1 / 40_320;
    series = series * square - 1 / 720;
    series = series * square + 1 / 24;
    const head = 1 - square / 2;
    const lost = 1 - head - square / 2;
    scratch[0] = head + (lost + (square * square * series - r * scratch[1]));
  }
  scratch[0] *= 1 - (turns & 2);
}

/** Takes the nearest multiple of π/2 out of an angle. */

const BASE = 0x1000000;
const PLACES = 7;
/** 2^27 + 1. Multiplying by it splits a double into halves whose products are exact. */
const SPLITTER = 0x8000001;
/** 2^-58. Below this much for each quarter turn, three parts of π/2 leave too few right bits. */
const LEAST_REST = 3.469446951953614e-18;

const columns = /* @__PURE__ */ new Float64Array(PLACES + 1);

/**
 * Replaces the finite, positive angle in register 0 with a rest within about π/4 of zero, as the
 * sum of registers 0 and 1. Returns the quarter turns taken out, right in their last two bits.
 */
function reduce(): number {
  const angle = scratch[0];
  if (angle > 1e6) return reduceByDigits();
  const turns = Math.floor(angle * (1 / HALF_PI) + 0.5);
  const first = angle - turns * HALF_PI_1;
  const second = turns * HALF_PI_2;
  const head = first - second;
  // Exact even where `second` is the larger, for then the subtraction above lost nothing.
  const tail = first - head - second - turns * HALF_PI_3;
  const rest = head + tail;
  if (Math.abs(rest) < turns * LEAST_REST) return reduceByDigits();
  scratch[0] = rest;
  scratch[1] = head - rest + tail;
  return turns | 0;
}

/** The method of Payne and Hanek: multiply by 2/π, but only in the places near the point. */
function reduceByDigits(): number {
  multiplyOut();
  // From a half upward, count one more turn and leave a negative fraction.
  const roundsUp = columns[1] >= BASE / 2 ? 1 : 0;
  let head = -roundsUp;
  let tail = 0;
  for (let place = 1, unit = 1 / BASE; place <= PLACES; place++, unit /= BASE) {
    const term = columns[place] * unit;
    const sum = head + term;
    tail += head - sum + term;
    head = sum;
  }

  // Back from quarter turns to radians, with Dekker's exact product.
  const high = head * SPLITTER - (head * SPLITTER - head);
  const low = head - high;
  const piHigh = HALF_PI * SPLITTER - (HALF_PI * SPLITTER - HALF_PI);
  const piLow = HALF_PI - piHigh;
  const product = head * HALF_PI;
  const lost = high * piHigh - product + high * piLow + low * piHigh + low * piLow;
  const small = lost + (head * HALF_PI_TAIL + tail * HALF_PI);
  scratch[0] = product + small;
  scratch[1] = product - scratch[0] + small;
  return (columns[0] & 3) + roundsUp;
}

/** Fills `columns` with the units of angle × 2/π and the digits after them, by long multiplication. */
function multiplyOut(): void {
  let rest = scratch[0];
  let power = 0;
  for (; rest >= BASE; power++) rest /= BASE;
  for (let place = 0; place <= PLACES; place++) columns[place] = 0;
  // A double spans four digits at most, so a column stays below 2^50 and is exact.
  for (; rest > 0; power--) {
    const digit = Math.floor(rest);
    rest = (rest - digit) * BASE;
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
