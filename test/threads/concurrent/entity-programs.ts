import { classNamed } from "../harness/container-programs.js";
import type { Thread } from "../harness/worker.js";

export interface Shared {
  description: { kind: string };
  /** Whether to stop, and then how often each number has been freed. */
  words: Int32Array;
}

export const STOP = 0;

/** Inserts and visits entities 1 to 4 until told to stop. Returns how often one changed hands. */
export function meddle({ description, words }: Shared, thread: Thread): number {
  const set = classNamed(description.kind).attach(description, {});
  let reused = 0;
  const visit = (e: number) => {
    const births = Atomics.load(words, e);
    for (let i = 0; i < 200; i++) if (Atomics.load(words, e) !== births) reused++;
  };
  for (let i = thread.index; Atomics.load(words, STOP) === 0; i++) {
    try {
      set.insert(i % 5, 1 + (i % 4));
    } catch (error) {
      if (!/^(DEAD_ENTITY|ALREADY_LINKED)$/.test((error as { code: string }).code)) throw error;
    }
    set.find(i % 5, visit);
  }
  set.detach();
  return reused;
}
