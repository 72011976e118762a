import { lowestBit } from "../../algorithms/bits.js";
import type { Entity } from "../entities/entity.js";

/** Hears of each change as it happens, for as long as it returns true. */
export interface Listener {
  notice(entity: Entity): boolean;
}

/**
 * A ring of the entities whose memberships changed most recently. A change costs one entry, however
 * many queries there are; a query catches up from here when it is next read.
 */
export class Journal {
  /** How many entries have ever been recorded. */
  count = 0;
  /** Entries before this one no longer tell what has changed. */
  private floor = 0;
  /** Entries from this one on are only counted: every query is so far behind that it will not ask. */
  private horizon = 0;
  private readonly ring: Int32Array;
  private readonly mask: number;
  private readonly listeners: Listener[] = [];
  private listenerCount = 0;

  /** Holds `length` entries or more. */
  constructor(length: number) {
    this.mask = (1 << (32 - Math.clz32(length))) - 1;
    this.ring = new Int32Array(this.mask + 1);
  }

  /** Call once a change to `entity` is whole, so that no one sees it half made. */
  record(entity: Entity): void {
    if (this.count++ < this.horizon) this.write(entity);
  }

  /** `record` for consecutive entities. */
  recordRun(start: Entity, end: Entity): void {
    while (start < end && this.count < this.horizon) this.record(start++);
    this.count += end - start;
  }

  /** `record` for the `count` entities of one word of a bitset. */
  recordWord(index: number, word: number, count: number): void {
    const end = this.count + count;
    for (; word !== 0 && this.count < this.horizon; word &= word - 1) {
      this.record((index << 5) + lowestBit(word));
    }
    this.count = end;
  }

  /** Call when a query has caught up. It keeps the next `count` entries, and returns where they start. */
  keep(count: number): number {
    if (this.count > this.horizon) this.floor = this.count;
    // One at least, for the listeners.
    this.horizon = Math.max(this.horizon, this.count + Math.min(count, this.mask) + 1);
    return this.count;
  }

  /** Whether it has every entry from `seen` on, and there are at most `limit` of them. */
  covers(seen: number, limit: number): boolean {
    const { count } = this;
    const isKept = seen >= this.floor && count <= this.horizon;
    return isKept && count - seen <= Math.min(limit, this.ring.length);
  }

  /** Call after changes that were not recorded, so that every query looks at everything again. */
  forget(): void {
    this.floor = ++this.count;
    this.keep(0);
  }

  at(index: number): Entity {
    return this.ring[index & this.mask];
  }

  listen(listener: Listener): void {
    this.listeners[this.listenerCount++] = listener;
    this.keep(0);
  }

  private write(entity: Entity): void {
    this.ring[(this.count - 1) & this.mask] = entity;
    if (this.listenerCount === 0) return;
    // Listeners must hear of the next one too.
    if (this.count === this.horizon) this.horizon++;
    this.notify(entity);
  }

  private notify(entity: Entity): void {
    const { listeners } = this;
    for (let i = this.listenerCount - 1; i >= 0; i--) {
      if (!listeners[i].notice(entity)) listeners[i] = listeners[--this.listenerCount];
    }
  }
}
