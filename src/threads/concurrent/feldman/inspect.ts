/** Looks at every slot: to count them, and to verify them. */
import { broken } from "../../../base/errors.js";
import type { NodePool } from "../reclamation/node-pool.js";
import { ARRAY, HEAD, OPEN, TAG_BITS, type Slots } from "./slots.js";

export const KIND = "FeldmanHashSet";

/** What a `FeldmanHashSet` has at one depth. Slots that are not counted hold arrays. */
export interface FeldmanLevel {
  /** How many arrays are at this depth. */
  readonly arrays: number;
  /** How many of their slots hold an element. */
  readonly elements: number;
  /** How many hold nothing. */
  readonly empty: number;
}

/** A level that is still being counted. */
type LevelCounts = Record<keyof FeldmanLevel, number>;

/** Searches for each slot in turn, so that other threads may change them meanwhile. */
export function countLevels(slots: Slots, levels: LevelCounts[]): void {
  const { path } = slots;
  path.rewind(1);
  do {
    const node = slots.search();
    while (levels.length <= slots.level) levels.push({ arrays: 0, elements: 0, empty: 0 });
    levels[slots.level][node === 0 ? "empty" : "elements"]++;
  } while (path.advancePast(slots.level, path.digit(slots.level), 1));
  for (let level = levels.length - 1, below = 0; level >= 0; level--) {
    const { elements, empty } = levels[level];
    below = levels[level].arrays = Math.ceil((elements + empty + below) / path.width(level));
  }
}

/** Verifies slots that are at rest, and counts their elements. */
export function checkSlots(slots: Slots, pool: NodePool): number {
  const { path } = slots;
  const pending = [{ array: HEAD, digits: [] as number[] }];
  let count = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { array, digits } = next;
    if (digits.length === 64) broken(KIND, "its arrays are nested too deep");
    let weight = 0;
    for (let digit = 0; digit < path.width(digits.length); digit++) {
      const word = Atomics.load(slots.words, slots.first(array) + digit);
      if (word === 0) continue;
      const [target, way] = [word >>> TAG_BITS, [...digits, digit]];
      if (word !== ((target << TAG_BITS) | (word & ARRAY)))
        broken(KIND, "a frozen array is linked");
      if (target > (word & ARRAY ? slots.arrays : pool).limit) {
        broken(KIND, "a slot leads out of the pool");
      }
      if (word & ARRAY) {
        weight += OPEN;
        pending.push({ array: target, digits: way });
        continue;
      }
      weight++;
      count++;
      path.setKey(pool.key(target));
      if (way.some((taken, level) => taken !== path.digit(level))) {
        broken(KIND, `key ${String(pool.key(target))} is in the wrong place`);
      }
    }
    if (array !== HEAD && (weight < OPEN || weight !== slots.weight(array))) {
      broken(KIND, "an array has the wrong weight");
    }
  }
  return count;
}
