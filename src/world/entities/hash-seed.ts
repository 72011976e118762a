import type { StateStream } from "../../base/state-stream.js";

/** Something that keeps a number made from the seed, so that hashing a key need not. */
interface Seeded {
  reseed(seed: Float64Array): void;
}

/**
 * The seed of a world's hash sets. It starts as the world's own, and a load replaces it, so that
 * keys fall in the buckets that they did. It changes only when every set is emptied or restored.
 */
export class HashSeed {
  /** One number. */
  readonly value: Float64Array;
  private readonly borrowers: Seeded[] = [];

  constructor(seed: number) {
    this.value = Float64Array.of(seed);
  }

  lend(borrower: Seeded): void {
    this.borrowers.push(borrower);
    borrower.reseed(this.value);
  }

  set(seed: number): void {
    this.value[0] = seed;
    this.announce();
  }

  transferState(stream: StateStream): void {
    stream.array(this.value, 1);
    if (stream.isRestoring) this.announce();
  }

  private announce(): void {
    for (let i = 0; i < this.borrowers.length; i++) this.borrowers[i].reseed(this.value);
  }
}
