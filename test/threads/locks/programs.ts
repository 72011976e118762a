import { SharedList, SharedMutex, SharedReadWriteLock } from "hookwork/threads";
import type { Thread } from "../harness/worker.js";

interface Guarded<Lock extends { description: unknown }> {
  description: Lock["description"];
  words: Int32Array;
  rounds: number;
}

/** Adds 1 to two words, in a way that is right only under a lock. */
function bump(words: Int32Array, seen = Atomics.load(words, 0)): void {
  Atomics.store(words, 0, seen + 1);
  Atomics.store(words, 1, seen + 1);
}

export function exclude({ description, words, rounds }: Guarded<SharedMutex>): void {
  const mutex = SharedMutex.attach(description);
  for (let i = 0; i < rounds; i++)
    mutex.run(() => {
      bump(words);
    });
}

export function mix(
  { description, words, rounds }: Guarded<SharedReadWriteLock>,
  thread: Thread,
): void {
  const lock = SharedReadWriteLock.attach(description);
  const roles = [
    () => {
      lock.write(() => {
        bump(words);
      });
    },
    () => {
      lock.read(() => {
        if (Atomics.load(words, 0) !== Atomics.load(words, 1)) throw new Error("torn read");
      });
    },
    () => {
      lock.upgradable((upgrade) => {
        const seen = Atomics.load(words, 0);
        upgrade(() => {
          bump(words, seen);
        });
      });
    },
  ];
  for (let i = 0; i < rounds; i++) roles[(i + thread.index) % 3]();
}

/** Two readers each stay until the other is in or has been refused, and stop only after a write. */
export function crowd({ description, words }: Guarded<SharedReadWriteLock>, thread: Thread): void {
  const lock = SharedReadWriteLock.attach(description);
  if (thread.index === 0) {
    while (Atomics.load(words, 1) === 0);
    lock.write(() => Atomics.store(words, 0, 1));
  }
  while (Atomics.load(words, 0) === 0) {
    lock.read(() => {
      const turn = Atomics.add(words, 1, 1) + 1;
      Atomics.notify(words, 1);
      Atomics.wait(words, 1, turn, 100);
    });
  }
}

export function queue(description: SharedList["description"], thread: Thread): void {
  const list = SharedList.attach(description);
  for (const element of [1 + thread.index, 4 + thread.index]) {
    thread.record("pushBack", [element], () => {
      list.pushBack(element);
    });
    thread.record("popFront", [], () => list.popFront());
  }
}
