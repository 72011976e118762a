import { describe, expect, test } from "vitest";
import { EllenTree, Epochs, HazardPointers } from "../../../../src/threads/index.js";
import {
  exploreContainer,
  stressContainer,
  useContainerThreads,
} from "../../harness/containers.js";
import { explore } from "../../harness/explore.js";
import { useThreads } from "../../harness/threads.js";

const workers = useContainerThreads();
const own = useThreads(new URL("ellen-programs.ts", import.meta.url));
/** An extractMin or extractMax that looks for the key, and only then removes it. */
const twoSteps = useContainerThreads((code) =>
  code.replace(
    /return isLast \? this.*/,
    `for (;;) {
      const end = this.search.descend(isLast ? Infinity : -Infinity, false);
      const item = end && this.remove(this.pool.key(end), 0);
      if (item || !end) return item;
    }`,
  ),
);

const SCHEMES = Object.entries({ Epochs, HazardPointers });

describe.each(SCHEMES)("EllenTree with %s", { timeout: 600_000 }, (_name, Scheme) => {
  const options = {
    backoff: "none" as const,
    /** A new one for each tree, which reuses nodes as early as it may. */
    get reclaimer() {
      return new Scheme({ threads: 5, batch: 1 });
    },
  };
  const kind = { name: "EllenTree", options, isOrdered: true, keys: [1, 2, 3, 4] };

  test("is linearizable, extractMin and extractMax included", async () => {
    await exploreContainer(workers, kind, { schedules: 60, length: 1500 });
  });

  test("lets the others finish while a thread is stalled in an operation", async () => {
    await exploreContainer(own, kind, { schedules: 96, length: 1000 });
  });

  test("walks in order, and misses no key that stays, while others come and go", async () => {
    const setUp = () => {
      const tree = new EllenTree({ capacity: 32, ...options });
      for (const key of [5, 3, 7, 1, 2, 6, 4]) tree.insert(key, key);
      const verify = (_history: unknown, results: unknown[]) => {
        const [keys, found] = results[0] as number[][];
        expect(keys).toEqual([1, 2, 3, 4, 5, 6, 7].filter((k) => k % 2 === 0 || keys.includes(k)));
        expect(found).toEqual([2, 4, 6]);
        tree.check();
      };
      return { shared: tree.description, verify };
    };
    await explore(own, "walk", setUp, { schedules: 20, length: 1500 });
  });

  test("balances its books when threads race over a small pool", async () => {
    await stressContainer(workers, kind, { operations: 3000 });
  });
});

test("the explorer catches an extraction that is not the first or last when it leaves", async () => {
  const kind = { name: "EllenTree", isOrdered: true, keys: [1, 2, 3, 4] };
  await expect(exploreContainer(twoSteps, kind, { seed: 20, schedules: 3000 })).rejects.toThrow(
    "not linearizable",
  );
}, 600_000);
