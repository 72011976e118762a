import { afterEach, describe, expect, test, vi } from "vitest";
import { Epochs, HazardPointers, MichaelHashSet } from "../../../../src/threads/index.js";
import { range } from "../../../support/collections.js";
import { expectError } from "../../../support/errors.js";

const ATOMICS = ["load", "store", "compareExchange"] as const;
afterEach(() => void vi.restoreAllMocks());

/** Runs `operation`, stopping it at its nth atomic step for `intrude`. False if it has fewer. */
function interrupt(n: number, operation: () => void, intrude: () => void): boolean {
  let steps = 0;
  for (const name of ATOMICS) {
    const original = Atomics[name] as (...args: unknown[]) => never;
    vi.spyOn(Atomics, name).mockImplementation((...args: unknown[]) => {
      if (++steps === n) {
        vi.restoreAllMocks();
        intrude();
      }
      return original(...args);
    });
  }
  operation();
  vi.restoreAllMocks();
  return steps >= n;
}

describe.each(Object.entries({ Epochs, HazardPointers }))("lazy lists with %s", (_, Reclaimer) => {
  function setUp() {
    const reclaimer = new Reclaimer({ threads: 1, batch: 1 });
    const set = new MichaelHashSet({
      capacity: 8,
      buckets: 1,
      lists: "lazy",
      timeout: 0,
      reclaimer,
    });
    for (const key of range(1, 4)) set.insert(key, key);
    return { set, other: MichaelHashSet.attach(set.description) };
  }

  test("can be read wherever a writer stalls", () => {
    for (let n = 1, isStalled = true; isStalled; n++) {
      const { set, other } = setUp();
      const read = () => {
        expect([1, 3, 4, 5].map((key) => other.find(key))).toEqual([1, 3, 4, 0]);
        expect([2, 9]).toContain(other.find(2));
      };
      isStalled = interrupt(n, () => set.update(2, 9), read);
    }
  });

  test("time out behind a stalled writer, changing nothing and losing no node", () => {
    let timeouts = 0;
    for (let n = 1, isStalled = true; isStalled; n++) {
      const { set, other } = setUp();
      const write = () => {
        try {
          other.update(1, 9);
        } catch {
          timeouts++;
          expectError(() => other.insert(1.5, 9), "LOCK_TIMEOUT", "timeout");
          expect([other.find(1), other.has(1.5)]).toEqual([1, false]);
        }
      };
      isStalled = interrupt(n, () => set.erase(2), write);
      set.check();
      // All 8 + 17 nodes can still be filled.
      for (const key of range(101, 122)) set.insert(key, key);
    }
    expect(timeouts).toBeGreaterThan(0);
  });

  test("keep a reader on course while the nodes round it are removed and reused", () => {
    for (let n = 1, isStalled = true; isStalled; n++) {
      const { set, other } = setUp();
      for (const key of range(5, 8)) set.insert(key, key);
      const churn = () => {
        for (const key of range(1, 7)) other.erase(key);
        other.reclaimer.flush();
        for (const key of range(11, 17)) other.insert(key, key);
      };
      isStalled = interrupt(n, () => expect(set.find(8)).toBe(8), churn);
    }
  });
});
