const float = /* @__PURE__ */ new Float32Array(1);
const bits = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** More than any rough value, even that of infinity. */
export const ABBREVIATED_MAX = 2 ** 30 - 1;

/**
 * An integer that orders as `values[index]` does, except that near values may tie. Loops steer by
 * these without a branch, and read the true values only on a tie. It is the sign and magnitude of an
 * f32, less one bit so that the difference of two cannot overflow.
 */
export function abbreviate(values: Float64Array, index: number): number {
  float[0] = values[index];
  const word = bits[0];
  const sign = word >> 31;
  return ((((word << 1) >>> 2) ^ sign) - sign) | 0;
}
