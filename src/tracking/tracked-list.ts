import { AscendingSet } from "../algorithms/ascending-set.js";
import type { Core } from "../world/core.js";
import { NONE, type Entity, type Visitor } from "../world/entities/entity.js";
import { WalkIterator, Walks } from "../world/queries/walks.js";

/** One of a tracker's lists, in ascending order. It holds until the next `look`. */
export interface TrackedList extends Iterable<Entity> {
  /** How many entities it lists. O(1). */
  readonly size: number;
  /** Whether it lists an entity. O(1). */
  has(entity: Entity): boolean;
  /** A safe walk: `visit` may change anything, and returns `STOP` to end early. */
  each(visit: Visitor): void;
  each<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  /** A safe walk. */
  [Symbol.iterator](): IterableIterator<Entity>;
}

/** The entities that a list shows, and those that it will show after the next look. */
export class Backlog {
  readonly pending: AscendingSet;
  readonly shown: AscendingSet;
  readonly walks: Walks;
  readonly list: TrackedList;

  constructor(readonly core: Core) {
    this.pending = new AscendingSet(core.capacity);
    this.shown = new AscendingSet(core.capacity);
    this.walks = new Walks(core, this.shown);
    this.list = new BacklogView(this);
  }

  note(entity: Entity): void {
    if (!this.pending.has(entity)) this.pending.add(entity);
  }

  /** Takes an entity out of both. Returns whether it was pending. */
  strike(entity: Entity): boolean {
    if (this.shown.has(entity)) this.hide(entity);
    if (!this.pending.has(entity)) return false;
    this.pending.delete(entity);
    return true;
  }

  /** Shows those that are pending, in place of those that were shown. */
  advance(): void {
    const { pending, shown } = this;
    for (let e = shown.first(); e !== NONE; e = shown.next(e)) this.hide(e);
    for (let e = pending.first(); e !== NONE; e = pending.next(e)) {
      pending.delete(e);
      shown.add(e);
      this.walks.arrived(e);
    }
  }

  private hide(entity: Entity): void {
    this.walks.leaving(entity);
    this.shown.delete(entity);
  }
}

class BacklogView implements TrackedList {
  readonly #backlog: Backlog;

  constructor(backlog: Backlog) {
    this.#backlog = backlog;
  }

  get size(): number {
    return this.#backlog.shown.size;
  }

  has(entity: Entity): boolean {
    const { core, shown } = this.#backlog;
    return core.entities.accepts(entity, "A tracker's list") && shown.has(entity);
  }

  each<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    const { walks, shown } = this.#backlog;
    walks.each(shown.first(), visit, arg as Arg);
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return new WalkIterator(this.#backlog.walks, this.#backlog.shown.first());
  }
}
