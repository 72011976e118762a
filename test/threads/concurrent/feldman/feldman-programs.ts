import { FeldmanHashSet } from "hookwork/threads";
import type { Thread } from "../../harness/worker.js";

/** Thread 0 walks both ways, while the others insert and erase the `passing` keys. */
export function walkOrChurn(
  shared: { description: FeldmanHashSet["description"]; passing: number[] },
  thread: Thread,
): number[][] {
  const set = FeldmanHashSet.attach(shared.description);
  const walks = thread.index === 0 ? [[...set], [...set.reversed()].reverse()] : [];
  if (thread.index === 0) set.levels();
  else {
    for (const key of shared.passing) if (!set.erase(key)) set.insert(key, key);
    for (const key of shared.passing) set.erase(key);
  }
  set.detach();
  return walks;
}
