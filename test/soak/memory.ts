import { getHeapCodeStatistics } from "node:v8";

/** The growth allowed, in bytes. Populations vary, and V8 keeps notes on what it has compiled. */
export const TOLERANCE = 2_000_000;

const median = (bytes: number[]) => bytes.toSorted((a, b) => a - b)[bytes.length >> 1];

/** Compares the second and the last fifth of evenly spaced readings. The first is for warming up. */
export function judgeMemory(readings: number[]) {
  const fifth = Math.ceil(readings.length / 5);
  const [early, late] = [median(readings.slice(fifth, 2 * fifth)), median(readings.slice(-fifth))];
  return { early, late, isFlat: late - early <= TOLERANCE };
}

/** The growth allowed for each repetition of a chore, in bytes. The smallest object has 16. */
export const LEAK_TOLERANCE = 8;

/** The growth for each repetition in a typical round. A leak grows in most, and a cache in few. */
export function leakOf(readings: number[], repetitions: number): number {
  return median(readings.slice(1).map((bytes, i) => bytes - readings[i])) / repetitions;
}

/** The heap and the buffers after a collection, less compiled code. Node must be run with `--expose-gc`. */
export async function bytesInUse(): Promise<number> {
  let least = Infinity;
  // Weak references hold until the next turn of the event loop, and buffers are freed after one.
  // Now and then, a reading also counts a part of a page that is free.
  for (let i = 0; i < 3; i++) {
    await new Promise(setImmediate);
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    least = Math.min(least, heapUsed + arrayBuffers);
  }
  return least - getHeapCodeStatistics().code_and_metadata_size;
}
