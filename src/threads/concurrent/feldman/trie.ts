/**
 * The operations of a `FeldmanHashSet`, each of which is a search of its `Slots` and one
 * compare-and-swap.
 */
import { checkRange, refuse } from "../../../base/arguments.js";
import { broken } from "../../../base/errors.js";
import type { ConcurrentOptions } from "../options.js";
import type { NodePool } from "../reclamation/node-pool.js";
import {
  FULL,
  INSERTED,
  type ConcurrentStructure,
  type Matcher,
  type StructureContext,
} from "../structure.js";
import { HashPath, type WalkDirection } from "./path.js";
import { ARRAY, FOUND, HEAD, OPEN, Slots, TAG_BITS } from "./slots.js";

/** The options of a `FeldmanHashSet`. */
export interface FeldmanHashSetOptions extends ConcurrentOptions {
  /** The first level has 2 ** headBits slots. From 1 to 24; 8 by default. */
  readonly headBits?: number | undefined;
  /** Each further array has 2 ** arrayBits slots. From 1 to 8; 4 by default. */
  readonly arrayBits?: number | undefined;
}

export const KIND = "FeldmanHashSet";

/**
 * The hazard that keeps a removed node for the caller, while another search collapses its array.
 */
const REMOVED = FOUND + 1;
const MAX_SLOTS = 2 ** 29;

export class Trie implements ConcurrentStructure {
  readonly pool: NodePool;
  readonly isHashed = true;
  readonly slots: Slots;
  private readonly path: HashPath;
  /**
   * Scratch paths: for the key of a node that is met, and for the key after which a walk continues.
   */
  private readonly other: HashPath;
  private readonly origin: HashPath;

  constructor(
    private readonly context: StructureContext,
    { headBits = 8, arrayBits = 4 }: FeldmanHashSetOptions,
  ) {
    checkRange("headBits", headBits, 1, 24);
    checkRange("arrayBits", arrayBits, 1, 8);
    // Each key needs 1.44 arrays of 1 bit, and at most 0.4 of 4 bits or 0.31 of 8, on average.
    const nodes = Math.ceil(context.capacity * (0.5 + 1.5 / arrayBits)) + 64;
    const width = 1 << arrayBits;
    if (nodes * width > MAX_SLOTS) refuse("arrayBits", "lower for this capacity", arrayBits);
    this.path = new HashPath(headBits, arrayBits);
    this.other = new HashPath(headBits, arrayBits);
    this.origin = new HashPath(headBits, arrayBits);
    this.pool = context.elementPool({ nodes: context.capacity, links: 0 });
    const arrays = context.createPool({ nodes, links: 1 + width, roots: 1 << headBits });
    this.slots = new Slots(context, arrays, this.path);
  }

  insert(key: number, element: number, replace: boolean): number {
    const { pool, slots, other } = this;
    this.path.setKey(key);
    for (let fresh = 0; ;) {
      const node = slots.search();
      const isTaken = node !== 0 && pool.key(node) === key;
      if (isTaken && (!replace || pool.element(node) === element)) return this.giveUp(fresh, node);
      fresh ||= pool.allocate(key, element);
      if (fresh === 0) return FULL;
      if (node === 0) {
        if (slots.swapHeavier(0, fresh << TAG_BITS)) return INSERTED;
      } else if (!isTaken) {
        other.setKey(pool.key(node));
        const branch = slots.expand(fresh, other, node);
        if (branch === 0) return this.giveUp(fresh, FULL);
        if (slots.swapHeavier(node, branch)) return INSERTED;
        slots.discard(branch, slots.level + 1);
      } else if (slots.swap(node, fresh << TAG_BITS)) {
        pool.retire(node);
        return node;
      }
      this.context.contention.retry();
    }
  }

  find(key: number): number {
    this.path.setKey(key);
    const node = this.slots.search();
    return node !== 0 && this.pool.key(node) === key ? node : 0;
  }

  /** The hash is perfect, so a key's bucket is that key alone. */
  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, key: number): number {
    const node = this.find(key);
    return node !== 0 && matcher.compare(probe, key, this.pool.element(node)) === 0 ? node : 0;
  }

  remove(key: number, element: number): number {
    const { pool, slots, context } = this;
    for (;;) {
      const node = this.find(key);
      if (node === 0 || (element !== 0 && pool.element(node) !== element)) return 0;
      if (!slots.swap(node, 0)) {
        context.contention.retry();
        continue;
      }
      if (slots.removeWeight(slots.array, 1)) {
        context.guard.protect(REMOVED, node);
        slots.search();
      }
      pool.retire(node);
      return node;
    }
  }

  next(after: number): number {
    return this.nextInDirection(after === 0 ? undefined : this.pool.key(after), 1);
  }

  /**
   * Returns the nearest node past `key` in order of hash or, with no key, the first in that
   * direction.
   */
  nextInDirection(key: number | undefined, direction: WalkDirection): number {
    const { slots, path } = this;
    if (key === undefined) path.rewind(direction);
    else path.setKey(key);
    for (;;) {
      const node = slots.search();
      if (node !== 0 && (key === undefined || this.sideOf(node, key) === direction)) return node;
      const { level } = slots;
      const first = slots.first(slots.array);
      let digit = slots.slot - first;
      // Skip empty slots without a search for each. A frozen slot does not read as empty.
      const last = direction === 1 ? path.width(level) - 1 : 0;
      while (digit !== last && Atomics.load(slots.words, first + digit + direction) === 0) {
        digit += direction;
      }
      if (!path.advancePast(level, digit, direction)) return 0;
    }
  }

  check(): number {
    return checkSlots(this.slots, this.pool);
  }

  /** 1 if the node's hash is above that of `key`, -1 if it is below, and 0 if it is the same. */
  private sideOf(node: number, key: number): number {
    const { pool, other, origin } = this;
    if (pool.key(node) === key) return 0;
    other.setKey(pool.key(node));
    origin.setKey(key);
    const level = other.forkLevel(origin);
    return other.digit(level) > origin.digit(level) ? 1 : -1;
  }

  /** Discards the unpublished node `fresh`, if there is one, and returns `result`. */
  private giveUp(fresh: number, result: number): number {
    this.pool.discard(fresh);
    return result;
  }
}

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

/**
 * Counts the slots of each level. It searches for each in turn, so other threads may change them
 * meanwhile.
 */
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

/** Verifies a trie that no thread is changing, and counts its elements. */
function checkSlots(slots: Slots, pool: NodePool): number {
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
        broken(KIND, `key ${pool.key(target)} is in the wrong place`);
      }
    }
    if (array !== HEAD && (weight < OPEN || weight !== slots.weight(array))) {
      broken(KIND, "an array has the wrong weight");
    }
  }
  return count;
}
