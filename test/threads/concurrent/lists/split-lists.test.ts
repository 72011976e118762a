import { describe, expect, test } from "vitest";
import { i32 } from "../../../../src/index.js";
import {
  Epochs,
  HazardPointers,
  SplitListMap,
  SplitListSet,
} from "../../../../src/threads/index.js";
import { range } from "../../../support/collections.js";
import { expectError } from "../../../support/errors.js";
import {
  exploreContainer,
  stressContainer,
  useContainerThreads,
} from "../../harness/containers.js";
import { scaled } from "../../../support/effort.js";
import { explore } from "../../harness/explore.js";
import { useThreads } from "../../harness/threads.js";

const workers = useContainerThreads();
const programs = useThreads(new URL("split-list-programs.ts", import.meta.url));
const schedules = 12;

describe.each(["Epochs", "HazardPointers"] as const)("with %s", (reclaimer) => {
  const reclaim = () => new { Epochs, HazardPointers }[reclaimer]({ threads: 4, batch: 1 });

  describe.each([
    ["SplitListSet", { lists: "lock-free", loadFactor: 0.5 }],
    ["SplitListSet", { lists: "lazy", loadFactor: 0.5 }],
    ["MichaelHashSet", { lists: "lazy", buckets: 1 }],
  ])("%s of %o", (name, options) => {
    const kind = { name, options, reclaimer };
    test("is linearizable", () => exploreContainer(workers, kind, { schedules }));
    test("balances its books in a race", () =>
      stressContainer(workers, kind, { operations: 1500 }));
  });

  describe.each(["lock-free", "lazy"] as const)("and %s lists", (lists) => {
    /** Runs a program in explored schedules, and then freely for longer. */
    async function prove(program: string, setUp: (rounds: number) => [unknown, () => void]) {
      const trial = (rounds: number) => {
        const [description, verify] = setUp(rounds);
        return { shared: { description, rounds }, verify };
      };
      await explore(programs, program, () => trial(2), { schedules: 4, length: 400 });
      const { shared, verify } = trial(scaled(500));
      await programs.run(program, shared, 3, 1);
      verify();
    }

    test("a map's updates neither tear nor get lost", () =>
      prove("count", (rounds) => {
        const fields = { up: i32, down: i32, own0: i32, own1: i32, own2: i32 };
        const map = new SplitListMap({ capacity: 4, fields, lists, reclaimer: reclaim() });
        const own = { own0: rounds, own1: rounds, own2: rounds };
        const expected = { up: 3 * rounds, down: -3 * rounds, ...own };
        return [map.description, () => expect(map.get(1)).toEqual(expected)];
      }));

    test("a set keeps every key in sight while it grows", () =>
      prove("fill", (rounds) => {
        const capacity = 3 * rounds;
        const set = new SplitListSet({ capacity, loadFactor: 1, lists, reclaimer: reclaim() });
        const verify = () => {
          set.check();
          expect(set.size).toBe(capacity);
          expect(set.bucketCount).toBeGreaterThanOrEqual(capacity / 2);
        };
        return [set.description, verify];
      }));
  });
});

test.each([0.25, 2, 5])("buckets double to keep a load factor of %d", (loadFactor) => {
  const set = new SplitListSet({ capacity: 300, loadFactor });
  const other = SplitListSet.attach(set.description);
  for (const size of range(1, 300)) {
    set.insert(size / 7, size);
    expect(other.bucketCount).toBe(2 ** Math.max(0, Math.ceil(Math.log2(size / loadFactor))));
  }
  expect(range(1, 300).map((i) => other.find(i / 7))).toEqual(range(1, 300));
  expect(other.loadFactor).toBe(loadFactor);
  set.check();
});

test("a bad load factor or kind of list is refused", () => {
  for (const loadFactor of [0, NaN, Infinity, "2" as never]) {
    expectError(
      () => new SplitListSet({ capacity: 1, loadFactor }),
      "INVALID_ARGUMENT",
      "loadFactor",
    );
  }
  const lists = "eager" as never;
  expectError(() => new SplitListSet({ capacity: 1, lists }), "INVALID_ARGUMENT", "lazy");
});
