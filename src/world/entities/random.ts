import { scramble } from "../../algorithms/hash.js";

/** Doty-Humphrey's sfc32 generator. Integer operations only, so every engine agrees. */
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
