/** The containers' scripts, with a thread that stalls and a thread that walks. */
import { EllenTree } from "hookwork/threads";
import { runScript as run, type Shared } from "./harness/container-programs.js";
import type { Thread } from "./harness/worker.js";

/** Thread 0 stops before one of its exchanges, and goes on only when all the others are done. */
export function runScript(shared: Shared, thread: Thread): number {
  // No element is 0, so that payload is free to count the threads that are done.
  const done = shared.ledger.payloads;
  if (thread.index > 0) {
    const balance = run(shared, thread);
    Atomics.add(done, 0, 1);
    Atomics.notify(done, 0);
    return balance;
  }
  const exchange = Reflect.get(Atomics, "compareExchange") as (...args: unknown[]) => unknown;
  let left = 2 + ((thread.seed >> 2) % 24);
  Reflect.set(Atomics, "compareExchange", (...args: unknown[]) => {
    if (--left === 0) {
      for (let n; (n = Atomics.load(done, 0)) < thread.count - 1;) Atomics.wait(done, 0, n);
    }
    return exchange(...args);
  });
  try {
    return run(shared, thread);
  } finally {
    Reflect.set(Atomics, "compareExchange", exchange);
  }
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
