// Inputs and tallies that the container cases share.
import { createRandom, shuffled } from "./random.js";

/** Distinct keys for the items 1 to `size`, and a half of those items to erase, both shuffled. */
export function keysAndVictims(size) {
  const random = createRandom();
  const items = Array.from({ length: size }, (_, i) => i + 1);
  return {
    keys: Int32Array.from([0, ...shuffled(items, random)]),
    victims: Int32Array.from(shuffled(items, random).slice(0, size >> 1)),
  };
}

/** A digest of the items that it is given, which depends on their order. */
export function createDigest() {
  const digest = new Int32Array(1);
  return {
    add: (item) => void (digest[0] = Math.imul(digest[0], 31) + item),
    answer: () => digest[0],
  };
}
