import { scramble } from "../../algorithms/hash.js";
import type { StateStream } from "../../base/state-stream.js";

/** Doty-Humphrey's sfc32 generator. It uses only integer operations, so every engine agrees. */
export class Random {
  readonly state = new Int32Array(4);

  constructor(seed: number) {
    this.seed(seed);
  }

  seed(seed: number): void {
    // All 64 bits of the seed count, so that 0.5 and 2^32 are seeds of their own.
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setFloat64(0, seed + 0);
    this.state.set([0, scramble(bytes.getInt32(0)), scramble(bytes.getInt32(4)), 1]);
    for (let i = 0; i < 16; i++) this.next();
  }

  next(): number {
    const { state } = this;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }
}

/**
 * Something that keeps a number derived from the hash seed, so that it need not derive it per key.
 */
interface SeedListener {
  reseed(seed: Float64Array): void;
}

/**
 * The seed of a world's hash sets. It starts as the world's own seed. A load replaces it with the
 * saved one, so that keys fall in the same buckets as before. It changes only while every hash set
 * is being emptied or restored.
 */
export class HashSeed {
  /** The seed is the one item of this array. */
  readonly value: Float64Array;
  private readonly listeners: SeedListener[] = [];

  constructor(seed: number) {
    this.value = Float64Array.of(seed);
  }

  /** Gives the seed to `listener` now, and whenever it changes. */
  subscribe(listener: SeedListener): void {
    this.listeners.push(listener);
    listener.reseed(this.value);
  }

  set(seed: number): void {
    this.value[0] = seed;
    this.notify();
  }

  transferState(stream: StateStream): void {
    stream.array(this.value, 1);
    if (stream.isRestoring) this.notify();
  }

  private notify(): void {
    for (let i = 0; i < this.listeners.length; i++) this.listeners[i].reseed(this.value);
  }
}
