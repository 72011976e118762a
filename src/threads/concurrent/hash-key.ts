// A key may be any double but NaN. It is hashed by its bits, read as two 32-bit halves.
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/** MurmurHash3's finalizer, which maps 32 bits one to one. */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A key's hash, as a signed 32-bit integer. */
export function hashKey(key: number): number {
  double[0] = key;
  return mix(halves[0] ^ mix(halves[1]));
}

/** Writes a 64-bit hash that no other key has: each step can be undone, as in a Feistel cipher. */
export function hashPerfectly(key: number, hash: Int32Array): void {
  hash[0] = hashKey(key);
  hash[1] = mix(halves[1] ^ hash[0]);
}
