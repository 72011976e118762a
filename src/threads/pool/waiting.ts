import { now, trySleep } from "../sleep.js";
import { DEATHS, UNCLAIMED, UNFINISHED } from "./control-block.js";

/** About 0.1 ms: long enough to catch the next system of a step, and nothing beside a frame. */
const SPINS = 10_000;
/** How often a caller that sleeps looks for a dead worker, in milliseconds. */
const NAP = 20;

/** Waits in a worker until there are batches, and returns false if the pool is closed instead. */
export function awaitWork(signals: Int32Array): boolean {
  for (let spins = 0; ; spins++) {
    const left = Atomics.load(signals, UNCLAIMED);
    if (left !== 0) return left > 0;
    if (spins >= SPINS) Atomics.wait(signals, UNCLAIMED, 0);
  }
}

/** Waits for the batches in flight, and returns false if time runs out or a worker dies first. */
export function awaitBatches(signals: Int32Array, timeout: number, maySleep: boolean): boolean {
  for (let spins = 0; spins < SPINS; spins++) {
    if (Atomics.load(signals, UNFINISHED) === 0) return true;
  }
  const deadline = now() + timeout;
  for (;;) {
    // The clock comes first, so that a thread that was itself suspended blames no one.
    const time = deadline - now();
    const left = Atomics.load(signals, UNFINISHED);
    if (left === 0) return true;
    if (time <= 0 || Atomics.load(signals, DEATHS) !== 0) return false;
    if (maySleep) Atomics.wait(signals, UNFINISHED, left, Math.min(time, NAP));
  }
}

/** A browser's main thread may not. */
export const canSleep = (signals: Int32Array): boolean => trySleep(signals, DEATHS, -1, 0);
