/** The workers' side of the tests of SplitListMap and of growth. */
import { SplitListMap, SplitListSet } from "hookwork/threads";
import type { Thread } from "../../harness/worker.js";

interface Shared {
  description: never;
  rounds: number;
}

/** Counts in two fields that must stay opposite, while each thread also keeps a field of its own. */
export function count({ description, rounds }: Shared, thread: Thread): void {
  const map = SplitListMap.attach(description);
  const { up, down } = map.data;
  const own = `own${String(thread.index)}`;
  const step = (row: number): void => {
    up[row]++;
    // An atomic operation, at which an explored schedule can switch threads.
    map.has(0);
    down[row]--;
  };
  for (let round = 1; round <= rounds; round++) {
    map.update(1, step);
    map.update(1, { [own]: round });
    const seen = map.get(1);
    if (!seen || Number(seen.up) + Number(seen.down) !== 0) throw new Error("A row is torn.");
    if (seen[own] !== round) throw new Error("An update is lost.");
  }
  map.detach();
}

/** Inserts keys of its own, and now and then walks to see that all of those are there once. */
export function fill({ description, rounds }: Shared, { index, count }: Thread): void {
  const set = SplitListSet.attach(description);
  for (let i = 1; i <= rounds; i++) {
    set.insert(i * count + index, i);
    set.update(count + index, rounds + i);
    if (set.find(Math.ceil(i / 2) * count + index) === 0) throw new Error("A key is lost.");
    if (i & (i - 1)) continue;
    let seen = 0;
    set.each((_element, key) => void (seen += Number(key % count === index)));
    if (seen !== i) throw new Error(`A walk saw ${String(seen)} keys of ${String(i)}.`);
  }
  set.detach();
}
