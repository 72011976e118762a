/** The operations of a FeldmanHashSet, each a search of its slots and one exchange. */
import { checkRange, refuse } from "../../../base/arguments.js";
import type { NodePool } from "../reclamation/node-pool.js";
import {
  FULL,
  INSERTED,
  type Matcher,
  type StructureContext,
  type ConcurrentStructure,
} from "../structure.js";
import { checkSlots } from "./inspect.js";
import { HashPath, type WalkDirection } from "./path.js";
import { FOUND, Slots, TAG_BITS } from "./slots.js";

/** Keeps a removed node for the caller, while a further search folds up its array. */
const REMOVED = FOUND + 1;
const MAX_SLOTS = 2 ** 29;

export class Trie implements ConcurrentStructure {
  readonly pool: NodePool;
  readonly slots: Slots;
  private readonly path: HashPath;
  /** The path of a second key, and of the key from which a walk sets out. */
  private readonly other: HashPath;
  private readonly origin: HashPath;

  constructor(
    private readonly parts: StructureContext,
    headBits: number,
    arrayBits: number,
  ) {
    checkRange("headBits", headBits, 1, 24);
    checkRange("arrayBits", arrayBits, 1, 8);
    // Each key needs 1.44 arrays of 1 bit, and at most 0.4 of 4 bits or 0.31 of 8, on average.
    const nodes = Math.ceil(parts.capacity * (0.5 + 1.5 / arrayBits)) + 64;
    const width = 1 << arrayBits;
    if (nodes * width > MAX_SLOTS) refuse("arrayBits", "lower for this capacity", arrayBits);
    this.path = new HashPath(headBits, arrayBits);
    this.other = new HashPath(headBits, arrayBits);
    this.origin = new HashPath(headBits, arrayBits);
    this.pool = parts.elementPool({ nodes: parts.capacity, links: 0 });
    const arrays = parts.innerPool({ nodes, links: 1 + width, roots: 1 << headBits });
    this.slots = new Slots(parts, arrays, this.path);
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
      this.parts.contention.retry();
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
    const { pool, slots, parts } = this;
    for (;;) {
      const node = this.find(key);
      if (node === 0 || (element !== 0 && pool.element(node) !== element)) return 0;
      if (!slots.swap(node, 0)) {
        parts.contention.retry();
        continue;
      }
      if (slots.removeWeight(slots.array, 1)) {
        parts.guard.protect(REMOVED, node);
        slots.search();
      }
      pool.retire(node);
      return node;
    }
  }

  next(after: number): number {
    return this.nextInDirection(after === 0 ? undefined : this.pool.key(after), 1);
  }

  /** The nearest node past `key`, in order of hash; with no key, the first in that direction. */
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
      // Empty slots need no search of their own. One that is frozen does not read as empty.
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

  private giveUp(fresh: number, result: number): number {
    if (fresh !== 0) this.pool.discard(fresh);
    return result;
  }
}
