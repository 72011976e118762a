/** The true functions, in BigInt fixed point: enough places for any double, and 200 to spare. */
const PLACES = 1280n;
export const ONE = 1n << PLACES;

const abs = (a: bigint) => (a < 0n ? -a : a);
const times = (a: bigint, b: bigint) => (a * b) / ONE;
const bitLength = (a: bigint) => BigInt(abs(a).toString(2).length);

/** A finite double, exactly. */
export function exact(x: number): bigint {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const exponent = bits >> 52n;
  const digits = exponent === 0n ? 2n * bits : BigInt.asUintN(52, bits) + (1n << 52n);
  return (x < 0 ? -digits : digits) << (exponent + PLACES - 1075n);
}

/** Sums a series until its terms are `bits` places below the first. */
function sum(first: bigint, next: (term: bigint, i: bigint) => bigint, bits = 80n): bigint {
  const negligible = abs(first) >> bits;
  let total = 0n;
  for (let i = 1n, term = first; abs(term) > negligible; term = next(term, i++)) total += term;
  return total;
}

/** The arctangent of `a / b`, from 0 to 1, by Euler's series. */
export function arctangent(a: bigint, b: bigint, bits?: bigint): bigint {
  const norm = a * a + b * b;
  const ratio = (a * a * ONE) / norm;
  const next = (term: bigint, i: bigint) => (times(term, ratio) * 2n * i) / (2n * i + 1n);
  return sum((a * b * ONE) / norm, next, bits);
}

export const HALF_PI = 8n * arctangent(1n, 5n, PLACES) - 2n * arctangent(1n, 239n, PLACES);
/** The sum of 1 / (i 2^i). */
export const LN2 = sum(ONE / 2n, (term, i) => (term * i) / (2n * i + 2n), PLACES);

function sine(angle: bigint): bigint {
  const turns = (2n * abs(angle) + HALF_PI) / (2n * HALF_PI);
  const r = abs(angle) - turns * HALF_PI;
  const square = times(r, r);
  const value =
    turns % 2n === 0n
      ? sum(r, (term, i) => -times(term, square) / (2n * i * (2n * i + 1n)))
      : sum(ONE, (term, i) => -times(term, square) / (2n * i * (2n * i - 1n)));
  return turns % 4n >= 2n === angle < 0n ? value : -value;
}

export const sin = (x: number) => sine(exact(x));
export const cos = (x: number) => sine(exact(x) + HALF_PI);

export function exp(x: number): bigint {
  const doublings = exact(x) / LN2;
  const r = exact(x) - doublings * LN2;
  return sum(ONE, (term, i) => times(term, r) / i) << doublings;
}

/** For arguments that are not zero. */
export function atan2(y: number, x: number): bigint {
  const [rise, run] = [abs(exact(y)), abs(exact(x))];
  const acute = rise <= run ? arctangent(rise, run) : HALF_PI - arctangent(run, rise);
  const angle = x < 0 ? 2n * HALF_PI - acute : acute;
  return y < 0 ? -angle : angle;
}

export function hypot(...sides: number[]): bigint {
  const square = sides.reduce((total, side) => total + exact(side) ** 2n, 0n);
  if (square === 0n) return 0n;
  let root = 1n << (bitLength(square) / 2n);
  for (let i = 0; i < 7; i++) root = (root + square / root) / 2n;
  return root;
}

/** How far `result` is from `truth`, in units of the spacing of doubles at `truth`. */
export function ulps(result: number, truth: bigint): number {
  if (!Number.isFinite(result)) {
    return result === Infinity && truth > exact(Number.MAX_VALUE) ? 0 : Infinity;
  }
  const normal = 1n << (bitLength(truth) - 53n);
  const least = exact(Number.MIN_VALUE);
  return Number((1000n * abs(exact(result) - truth)) / (normal > least ? normal : least)) / 1000;
}

/** The double nearest to a value of ordinary size. */
export const nearest = (value: bigint) => Number(value >> (PLACES - 300n)) / Number(1n << 300n);
