/** Small programs with which the harness tests itself. */
import type { Thread } from "./worker.js";

function increment(counter: Int32Array): number {
  for (;;) {
    const seen = Atomics.load(counter, 0);
    if (Atomics.compareExchange(counter, 0, seen, seen + 1) === seen) return seen;
  }
}

export function count(words: Int32Array, thread: Thread): void {
  for (let i = 0; i < 3; i++) thread.record("increment", [], () => increment(words));
}

export function spin(words: Int32Array, thread: Thread): void {
  if (thread.index === 2) Atomics.store(words, 0, 1);
  while (Atomics.load(words, 0) === 0);
}

export function sleep(words: Int32Array): void {
  Atomics.wait(words, 0, 0);
}
