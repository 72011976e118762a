import { reduce } from "./reduce.js";
import { registers } from "./scratch.js";

/** The sine of `x` radians, within 1 ulp, and the same in every engine. */
export function sin(x: number): number {
  registers[0] = x;
  findSine(0);
  return registers[0];
}

/** The cosine of `x` radians, within 1 ulp, and the same in every engine. */
export function cos(x: number): number {
  registers[0] = Math.abs(x);
  findSine(1);
  return registers[0];
}

/**
 * Replaces register 0 with its sine, after `lead` more quarter turns away from zero. In one piece it
 * is too long for V8 to inline, which keeps `sin` and `cos` short enough. The math benchmark guards this.
 */
function findSine(lead: number): void {
  const x = registers[0];
  if (x === 0 && lead === 0) return;
  if (!Number.isFinite(x)) {
    registers[0] = NaN;
    return;
  }
  registers[0] = Math.abs(x);
  const turns = reduce() + lead + (x < 0 ? 2 : 0);
  const r = registers[0];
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
    registers[0] = r + (r * square * series + registers[1] * (1 - square / 2));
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
    registers[0] = head + (lost + (square * square * series - r * registers[1]));
  }
  registers[0] *= 1 - (turns & 2);
}
