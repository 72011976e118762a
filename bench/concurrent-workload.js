// One mixed workload for every container that threads can share.
import { u32 } from "../dist/index.js";
import * as threads from "../dist/threads.js";
import { LockedTable } from "./locked-table.js";
import { createRandom, shuffled } from "./random.js";

export const KEYS = 16_384;
export const RECLAIMERS = ["Epochs", "HazardPointers"];
export const KINDS = [
  { name: "MichaelHashSet" },
  { name: "MichaelHashSet", options: { lists: "lazy" } },
  { name: "SplitListSet" },
  { name: "SplitListSet", options: { lists: "lazy" } },
  { name: "SplitListMap", options: { fields: { value: u32 } }, value: { value: 1 } },
  { name: "FeldmanHashSet" },
  { name: "EllenTree" },
].filter(({ name }) => name in threads);

export const classOf = ({ name }) => (name === "LockedTable" ? LockedTable : threads[name]);

/** A container that holds half of the keys. */
export function halfFull(kind, reclaimer) {
  const options = { capacity: KEYS, reclaimer: new threads[reclaimer](), ...kind.options };
  const set = new (classOf(kind))(options);
  const keys = Array.from({ length: KEYS }, (_, i) => i + 1);
  for (const key of shuffled(keys, createRandom()).slice(KEYS / 2)) {
    set.insert(key, kind.value ?? 1);
  }
  return set;
}

/** Gives a function that does `count` operations on random keys: 80% has, 10% insert, 10% erase. */
export function mixedWork(set, { value = 1 }, seed) {
  const state = Int32Array.of(seed);
  const below = (limit) => {
    state[0] = Math.imul(state[0], 1664525) + 1013904223;
    return ((state[0] >>> 16) * limit) >>> 16;
  };
  return (count) => {
    for (let i = 0; i < count; i++) {
      const key = 1 + below(KEYS);
      const choice = below(10);
      if (choice === 0) set.insert(key, value);
      else if (choice === 1) set.erase(key);
      else set.has(key);
    }
  };
}
