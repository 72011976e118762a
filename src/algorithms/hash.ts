/**
 * Scrambles a 32-bit integer, one to one: each bit of the input affects every bit of the result.
 */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return value ^ (value >>> 15);
}

// The hashes below have 30 bits, which every engine passes around without boxing. Each function
// takes the hash so far as its first argument, so that several values can be hashed together.

export const hashInteger = (hash: number, value: number): number => scramble(hash ^ value) >>> 2;

const BYTES = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Hashes all 64 bits of `numbers[at]`, except that 0 and -0 have the same hash. */
export function hashNumber(hash: number, numbers: Float64Array, at: number): number {
  const value = numbers[at];
  return (value | 0) === value ? hashInteger(hash, value | 0) : hashDouble(hash, numbers, at);
}

function hashDouble(hash: number, numbers: Float64Array, at: number): number {
  BYTES.setFloat64(0, numbers[at]);
  return hashInteger(scramble(hash ^ BYTES.getInt32(0)), BYTES.getInt32(4));
}

/** Hashes the low 64 bits of `value`. */
export function hashBigInt(hash: number, value: bigint): number {
  BYTES.setBigUint64(0, value);
  return hashInteger(scramble(hash ^ BYTES.getInt32(0)), BYTES.getInt32(4));
}

export function hashString(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x2c1b3c6d);
    hash ^= hash >>> 15;
  }
  return hashInteger(hash, text.length);
}
