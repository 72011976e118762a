import { lowestBit } from "../../algorithms/bits.js";
import type { Entity } from "../entities/entity.js";

/** A query that is being walked, and so must hear of each change as it happens. */
export interface JournalListener {
  /** Returns false to stop listening. */
  onRecord(entity: Entity): boolean;
}

/**
 * A ring buffer of the entities whose memberships changed most recently. A change costs one entry,
 * however many queries there are, and a query catches up from here when it is next read. A query
 * that is too far behind recomputes its matches instead, so entries are stored only for as long as
 * some query could still use them.
 */
export class Journal {
  /** How many entries have ever been recorded. */
  count = 0;
  /** Some changes before this position are missing, so a query that is behind it must recompute. */
  private floor = 0;
  /** From this position on, changes are counted but not stored. `keep` moves it forward. */
  private horizon = 0;
  private readonly ring: Int32Array;
  private readonly mask: number;
  private readonly listeners: JournalListener[] = [];
  private listenerCount = 0;

  /** The ring has room for at least `length` entries. */
  constructor(length: number) {
    this.mask = (1 << (32 - Math.clz32(length))) - 1;
    this.ring = new Int32Array(this.mask + 1);
  }

  /** Call this only when the change to `entity` is complete, since listeners look at it at once. */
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

  /**
   * A query calls this once it has caught up, so that the next `length` entries will be stored. It
   * returns the journal's count, from which the query will catch up next time.
   */
  keep(length: number): number {
    if (this.count > this.horizon) this.floor = this.count;
    // At least one entry is stored, because only storing an entry notifies the listeners.
    this.horizon = Math.max(this.horizon, this.count + Math.min(length, this.mask) + 1);
    return this.count;
  }

  /** Whether it has every entry from `seen` on, and there are at most `limit` of them. */
  covers(seen: number, limit: number): boolean {
    const { count } = this;
    const isKept = seen >= this.floor && count <= this.horizon;
    return isKept && count - seen <= Math.min(limit, this.ring.length);
  }

  /**
   * Call this after changes that are not in the journal. A query whose memberships are marked as
   * changed will then recompute all its matches, and not catch up from the entries.
   */
  invalidate(): void {
    this.floor = ++this.count;
    // This has the next entry stored, so that any listener hears of it.
    this.keep(0);
  }

  at(index: number): Entity {
    return this.ring[index & this.mask];
  }

  listen(listener: JournalListener): void {
    this.listeners[this.listenerCount++] = listener;
    this.keep(0);
  }

  private write(entity: Entity): void {
    this.ring[(this.count - 1) & this.mask] = entity;
    if (this.listenerCount === 0) return;
    // The next entry must be stored too, for the listeners to hear of it.
    if (this.count === this.horizon) this.horizon++;
    this.notify(entity);
  }

  private notify(entity: Entity): void {
    const { listeners } = this;
    for (let i = this.listenerCount - 1; i >= 0; i--) {
      if (!listeners[i].onRecord(entity)) listeners[i] = listeners[--this.listenerCount];
    }
  }
}
