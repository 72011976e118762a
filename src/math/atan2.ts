import { ARCTANGENTS, HALF_PI, HALF_PI_TAIL } from "./constants.js";
import { scratch } from "./scratch.js";

/** The angle of the point (x, y), from -π to π, within 2 ulps, and the same in every engine. */
export function atan2(y: number, x: number): number {
  scratch[0] = y;
  scratch[1] = x;
  findAngle();
  return scratch[0];
}

/** Reads y and x from `scratch`, and writes their angle to `scratch[0]`. */
function findAngle(): void {
  const y = scratch[0];
  const x = scratch[1];
  const rise = Math.abs(y);
  const run = Math.abs(x);
  const isSteep = rise > run;
  let slope = isSteep ? run / rise : rise / run;
  // The division gives NaN for two zeros, which lie on the axis, and for two infinities, which lie
  // on the diagonal.
  if (rise === run) slope = rise === 0 ? 0 : 1;
  if (Number.isNaN(slope)) {
    scratch[0] = NaN;
    return;
  }

  // atan(slope) = atan(k / 16) + atan(u), where the first term comes from a table and the second
  // from Taylor's series. For a small slope the terms would cancel and lose precision, so k is 0.
  const k = slope < 2.5 / 16 ? 0 : (slope * 16 + 0.5) | 0;
  const u = (slope - k / 16) / (1 + slope * (k / 16));
  const square = u * u;
  let series = -1 / 19;
  series = series * square + 1 / 17;
  series = series * square - 1 / 15;
  series = series * square + 1 / 13;
  series = series * square - 1 / 11;
  series = series * square + 1 / 9;
  series = series * square - 1 / 7;
  series = series * square + 1 / 5;
  series = series * square - 1 / 3;

  const small = u + (u * square * series + ARCTANGENTS[2 * k + 1]);

  // So far the angle is measured from the nearest axis, which is `turns` quarter turns from the
  // positive x axis.
  const isLeft = x < 0 || Object.is(x, -0);
  const turns = isSteep ? 1 : isLeft ? 2 : 0;
  const direction = isSteep === isLeft ? 1 : -1;
  const large = direction * ARCTANGENTS[2 * k];
  const head = turns * HALF_PI + large;
  const error = turns * HALF_PI - head + large;
  const angle = head + (error + turns * HALF_PI_TAIL + direction * small);
  scratch[0] = y < 0 || Object.is(y, -0) ? -angle : angle;
}
