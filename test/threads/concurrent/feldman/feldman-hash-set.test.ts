import { describe, expect, test } from "vitest";
import { hashKey, mix } from "../../../../src/threads/concurrent/hash-key.js";
import { Epochs, FeldmanHashSet, HazardPointers } from "../../../../src/threads/index.js";
import type { FeldmanHashSetOptions } from "../../../../src/threads/index.js";
import { ascending, range } from "../../../support/collections.js";
import { expectError } from "../../../support/errors.js";
import {
  exploreContainer,
  stressContainer,
  useContainerThreads,
} from "../../harness/containers.js";
import { explore } from "../../harness/explore.js";
import { useThreads } from "../../harness/threads.js";

const workers = useContainerThreads();
const walkers = useThreads(new URL("feldman-programs.ts", import.meta.url));
const NARROW = { headBits: 1, arrayBits: 1 };

function filled(keys: number[], options?: Partial<FeldmanHashSetOptions>) {
  const set = new FeldmanHashSet({ capacity: keys.length, ...options });
  for (const key of keys) set.insert(key, key);
  return set;
}

/** Keys whose hashes share their first 32 bits if they are of one `family`. */
function relative(family: number, member: number): number {
  const high = 0x40000000 + member;
  return new Float64Array(Int32Array.of(family ^ mix(high), high).buffer)[0];
}

describe.each(["Epochs", "HazardPointers"] as const)("FeldmanHashSet with %s", (reclaimer) => {
  const Reclaimer = { Epochs, HazardPointers }[reclaimer];
  const kind = { name: "FeldmanHashSet", reclaimer, options: NARROW } as const;

  test("is linearizable while arrays are made and folded up", async () => {
    // These share a slot of the head, so nearly every change makes, fills or folds an array.
    const keys = range(1, 100)
      .filter((key) => hashKey(key) < 0)
      .slice(0, 3);
    const options = {
      headBits: 1,
      arrayBits: 2,
      get reclaimer() {
        return new Reclaimer({ threads: 4, batch: 1 });
      },
    };
    await exploreContainer(workers, { ...kind, keys, options }, { schedules: 60, operations: 8 });
  });

  test("balances its books when threads race", async () => {
    await stressContainer(workers, kind, { operations: 3000 });
  });

  test("walks once over each element that stays, whatever other threads change", async () => {
    const setUp = (seed: number) => {
      const all = range(seed, seed + 6);
      const [staying, passing] = [all.slice(0, 3), all.slice(3)];
      const order = [...filled(all, NARROW)];
      const options = { ...NARROW, capacity: 8, reclaimer: new Reclaimer({ batch: 1 }) };
      const set = filled(all.slice(0, 5), options);
      const verify = (_history: unknown, [walks]: unknown[]) => {
        for (const walk of walks as number[][]) {
          expect(walk).toEqual(order.filter((e) => staying.includes(e) || walk.includes(e)));
        }
        set.check();
      };
      return { shared: { description: set.description, passing }, verify };
    };
    await explore(walkers, "walkOrChurn", setUp, { schedules: 15, length: 600 });
  });

  test("takes ever-new keys past those that stay, and frees every array", () => {
    const set = filled(range(1, 100), { capacity: 200, reclaimer: new Reclaimer({ threads: 1 }) });
    const before = set.levels();
    for (let key = 1000; key < 30_000; key++) {
      set.erase(key - 100);
      set.insert(key, key);
    }
    for (const e of set) if (e > 100) set.erase(e);
    expect(set.levels()).toEqual(before);
    set.clear();
    expect(set.levels()).toEqual([{ arrays: 1, elements: 0, empty: 256 }]);
  });
});

describe("FeldmanHashSet", () => {
  test.each([
    [1, 1],
    [8, 4],
    [5, 7],
    [3, 8],
  ])("fills, counts and walks with %i and %i bits", (headBits, arrayBits) => {
    const set = filled(range(1, 2000), { capacity: 2050, headBits, arrayBits });
    for (const i of range(2001, 2050)) set.insert(relative(7, i), i);
    set.check();
    expect(ascending([...set])).toEqual(range(1, 2050));
    expect([...set.reversed()]).toEqual([...set].reverse());
    const levels = set.levels();
    expect(levels.reduce((sum, { elements }) => sum + elements, 0)).toBe(2050);
    levels.forEach(({ arrays, elements, empty }, i) => {
      const below = levels.at(i + 1)?.arrays ?? 0;
      expect(elements + empty + below).toBe(arrays << (i === 0 ? headBits : arrayBits));
    });
  });

  test("holds nothing for an iterator that is abandoned", () => {
    const disposed: number[] = [];
    const set = filled([1, 2, 3], { dispose: (e) => void disposed.push(e) });
    set[Symbol.iterator]().next();
    set.reversed().next();
    set.clear();
    set.reclaimer.flush();
    expect(ascending(disposed)).toEqual([1, 2, 3]);
  });

  test("changes nothing when keys with like hashes use up the arrays", () => {
    const set = new FeldmanHashSet({ capacity: 1000, ...NARROW });
    let size = 0;
    expectError(() => {
      for (; size < 1000; size++) set.insert(relative(size >> 1, size & 1), 1);
    }, "CONTAINER_FULL");
    set.check();
    expect([set.size, set.has(relative(size >> 1, size & 1))]).toEqual([size, false]);
    set.clear();
    for (const key of range(1, 1000)) set.insert(key, key);
  });

  test("refuses bits that are out of range", () => {
    for (const bad of [{ headBits: 0 }, { arrayBits: 9 }, { capacity: 2 ** 24, arrayBits: 8 }]) {
      expectError(() => filled([1], bad), "INVALID_ARGUMENT", "Bits");
    }
  });
});
