const float = /* @__PURE__ */ new Float32Array(1);
const bits = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** This is greater than every abbreviated key, even that of infinity. */
export const ABBREVIATED_MAX = 2 ** 30 - 1;

/**
 * Returns the abbreviated key of `values[index]`: an integer that sorts as the number does, except
 * that close numbers may tie. Trees and heaps compare these without a branch, and read the full
 * numbers only on a tie. The integer is the sign and magnitude of the number as an f32, without the
 * lowest bit, so that the difference of two abbreviated keys cannot overflow.
 */
export function abbreviate(values: Float64Array, index: number): number {
  float[0] = values[index];
  const word = bits[0];
  const sign = word >> 31;
  return ((((word << 1) >>> 2) ^ sign) - sign) | 0;
}
