import { afterEach, describe, expect, it, vi } from "vitest";
import { Epochs, HazardPointers, MichaelHashSet } from "../../../../src/threads/index.js";
import {
  exploreContainer,
  stressContainer,
  useContainerThreads,
} from "../../harness/containers.js";

const workers = useContainerThreads();
const careless = useContainerThreads((code) =>
  code.replace("this.swap(this.previous, node << 1, fresh << 1)", "$& || true"),
);

afterEach(() => {
  vi.unstubAllGlobals();
});

describe.each(["Epochs", "HazardPointers"] as const)("MichaelHashSet with %s", (reclaimer) => {
  const name = "MichaelHashSet";

  it("is linearizable in every schedule explored", () =>
    exploreContainer(workers, { name, reclaimer, options: { buckets: 1 } }));

  it("balances its books under stress", () =>
    stressContainer(workers, { name, reclaimer, options: { buckets: 4 } }));
});

it("the explorer catches a list that ignores a lost race", async () => {
  const kind = { name: "MichaelHashSet", options: { buckets: 1 } };
  await expect(exploreContainer(careless, kind, { schedules: 200, seed: 1 })).rejects.toThrow(
    "HOOKWORK_SEED",
  );
});

it("a reader that stalls holds back only a few nodes under hazard pointers", () => {
  let waiting = 0;
  const reclaimer = new HazardPointers({ threads: 2, batch: 4 });
  const set = new MichaelHashSet({ capacity: 4, buckets: 1, reclaimer, dispose: () => waiting-- });
  let most = 0;
  // The search keeps its hazards for as long as this runs.
  const compare = () => {
    for (let element = 2; element < 5000; element++) {
      set.update(1, element);
      most = Math.max(most, ++waiting);
    }
    return 0;
  };
  set.insert(1, 1);
  expect(set.findWith(1, { compare, keyOf: (key) => key })).toBe(1);
  expect(most).toBeLessThan(16);
});

it.each([Epochs, HazardPointers])("works without SharedArrayBuffer: %o", (Reclaimer) => {
  vi.stubGlobal("SharedArrayBuffer", undefined);
  const set = new MichaelHashSet({
    capacity: 2,
    reclaimer: new Reclaimer({ threads: 1, batch: 1 }),
  });
  for (let element = 1; element <= 500; element++) set.update(1, element);
  expect(MichaelHashSet.attach(set.description).find(1)).toBe(500);
  expect(() => {
    for (let key = 2; key < 100; key++) set.insert(key, key);
  }).toThrow("no free node");
  set.check();
});
