import { restore, snapshot } from "../../dist/index.js";
import { particleWorld } from "../particle-world.js";

export const title = "Snapshot and restore, with a list, a spatial hash, a treap and a relation";
export const unit = "particle";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 50;
export const target = { within: 2 };

export const contenders = {
  hookwork(size) {
    const world = particleWorld(size);
    const saved = snapshot(world);
    return { run: () => restore(world, snapshot(world, saved)), answer: () => saved.byteLength };
  },

  "plain copy"(size) {
    const { byteLength } = snapshot(particleWorld(size));
    const [live, copy] = [new Uint8Array(byteLength).fill(1), new Uint8Array(byteLength)];
    return { run: () => (copy.set(live), live.set(copy)), answer: () => copy.length };
  },
};
