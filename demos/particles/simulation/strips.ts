import { STRIPS, type Scene } from "./scene.js";

const BINS = 512;
const MOST_SAMPLES = 1000;
/** Beyond any arena. */
const FAR = 1_000_000;

/** Spawns the strips, on consecutive numbers. Returns a function that shares the grains among them. */
export function createStrips(scene: Scene): () => void {
  const { world, arena, Position, Strip, strips, activeGrains } = scene;
  world.spawnMany(STRIPS, world.prefab([Strip, { left: -FAR, right: FAR }]), (strip, index) => {
    Strip.index[strip] = index;
  });
  const counts = new Int32Array(BINS);

  return () => {
    const count = activeGrains.collect();
    const stride = Math.ceil(count / MOST_SAMPLES);
    let samples = 0;
    counts.fill(0);
    for (let i = 0; i < count; i += stride, samples++) {
      const bin = Math.floor((Position.x[activeGrains.ids[i]] / arena.width) * BINS);
      counts[Math.min(Math.max(bin, 0), BINS - 1)]++;
    }
    const first = strips.first();
    for (let index = 1, bin = 0, passed = 0; index < STRIPS; index++) {
      while (bin < BINS && passed * STRIPS < samples * index) passed += counts[bin++];
      Strip.left[first + index] = Strip.right[first + index - 1] = (bin * arena.width) / BINS;
    }
  };
}
