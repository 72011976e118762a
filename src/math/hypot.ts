import { scratch } from "./scratch.js";

/** 2^600. Scaling by it is exact, and brings any square into range. */
const SCALE = 4.149515568880993e180;

/**
 * The length of (x, y), within 1.5 ulps, or of (x, y, z), within 2, and the same in every engine.
 * It overflows or underflows only where the length itself does.
 */
export function hypot(x: number, y: number, z = 0): number {
  scratch[0] = x;
  scratch[1] = y;
  scratch[2] = z;
  findLength();
  return scratch[0];
}

/** Reads x, y and z from `scratch`, and writes their length to `scratch[0]`. */
function findLength(): void {
  const x = scratch[0];
  const y = scratch[1];
  const z = scratch[2];
  const square = x * x + y * y + z * z;
  if (square > 1e-280 && square < Infinity) scratch[0] = Math.sqrt(square);
  else findExtremeLength(square < 1);
}

/** The rare case of `findLength`, in which the sum of squares is tiny, infinite or NaN. */
function findExtremeLength(isTiny: boolean): void {
  const scale = isTiny ? SCALE : 1 / SCALE;
  let square = 0;
  let isInfinite = false;
  for (let i = 0; i < 3; i++) {
    const side = Math.abs(scratch[i]) * scale;
    square += side * side;
    if (side === Infinity) isInfinite = true;
  }
  // As the language requires of its own hypot, an infinite side wins even over a NaN.
  scratch[0] = isInfinite ? Infinity : Math.sqrt(square) / scale;
}
