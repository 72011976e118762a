/** The containers' scripts, with a thread that stalls and a thread that walks. */
import { EllenTree } from "hookwork/threads";
import { runScript as run, type Shared } from "../../harness/container-programs.js";
import type { Thread } from "../../harness/worker.js";

/** Runs `body`, and calls `stall` before its `nth` compare-and-exchange. */
function stalling(nth: number, stall: () => void, body: () => number): number {
  const exchange = Reflect.get(Atomics, "compareExchange") as (...args: unknown[]) => unknown;
  Reflect.set(Atomics, "compareExchange", (...args: unknown[]) => {
    if (--nth === 0) stall();
    return exchange(...args);
  });
  try {
    return body();
  } finally {
    Reflect.set(Atomics, "compareExchange", exchange);
  }
}

/**
 * Thread 0 stalls until the other two are done. For half of the seeds, thread 1 stalls too,
 * perhaps while it helps thread 0, which then goes on and leaves it behind.
 */
export function runScript(shared: Shared, thread: Thread): number {
  // No element is 0, so that payload is free: a bit for each thread that is done, and STALLED.
  const { payloads } = shared.ledger;
  const STALLED = 8;
  const signal = (bits: number) => {
    Atomics.or(payloads, 0, bits);
    Atomics.notify(payloads, 0);
  };
  const until = (bits: number) => {
    for (let n; ((n = Atomics.load(payloads, 0)) & bits) !== bits;) Atomics.wait(payloads, 0, n);
  };
  const { index, seed } = thread;
  const isRelay = (seed & 4) === 0;
  const stall = () => {
    if (index === 0) until(isRelay ? STALLED : 0b110);
    if (index !== 1 || !isRelay) return;
    signal(STALLED);
    until(0b101);
  };
  const nth = 2 + Math.floor(Math.random() * (index === 0 ? 24 : 8));
  const balance = stalling(nth, stall, () => run(shared, thread));
  signal((1 << index) | (index === 1 ? STALLED : 0));
  return balance;
}

/** Thread 0 gives the keys of a walk, then what `findWith` has for 2, 4 and 6. The rest churn. */
export function walk(description: EllenTree["description"], thread: Thread): number[][] {
  const tree = EllenTree.attach(description);
  const seen: number[][] = [[], []];
  if (thread.index === 0) {
    tree.each((_element, key) => seen[0].push(key));
    seen[1] = [2, 4, 6].map((key) => tree.findWith(key, { compare: (a, _key, b) => a - b }));
  } else {
    for (let i = 0; i < 6; i++) {
      const key = 1 + 2 * Math.floor(4 * Math.random());
      if (!tree.erase(key)) tree.insert(key, key);
    }
  }
  tree.detach();
  return seen;
}
