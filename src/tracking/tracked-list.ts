import { AscendingSet } from "../algorithms/ascending-set.js";
import { NONE, type Entity, type Visitor } from "../world/entities/entity.js";
import { WalkIterator, Walks, type WalkContext } from "../world/queries/walks.js";

/** One of a tracker's lists, in ascending order. It is valid until the next `look`. */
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

/**
 * The internals of a `TrackedList`. It is double-buffered: users read one set while another fills.
 */
export class ListBuffer {
  /** The entities that the list will have after the next `look`. */
  readonly pending: AscendingSet;
  /** The entities that the list has now. */
  readonly published: AscendingSet;
  readonly walks: Walks;
  readonly list: TrackedList;

  constructor(readonly core: WalkContext) {
    this.pending = new AscendingSet(core.capacity);
    this.published = new AscendingSet(core.capacity);
    this.walks = new Walks(core, this.published);
    this.list = new TrackedListView(this);
  }

  addPending(entity: Entity): void {
    if (!this.pending.has(entity)) this.pending.add(entity);
  }

  /** Takes an entity out of both sets. Returns whether it was pending. */
  delete(entity: Entity): boolean {
    if (this.published.has(entity)) this.unpublish(entity);
    if (!this.pending.has(entity)) return false;
    this.pending.delete(entity);
    return true;
  }

  /** Replaces the published entities with the pending ones. */
  publish(): void {
    const { pending, published } = this;
    for (let e = published.first(); e !== NONE; e = published.next(e)) this.unpublish(e);
    for (let e = pending.first(); e !== NONE; e = pending.next(e)) {
      pending.delete(e);
      published.add(e);
      this.walks.arrived(e);
    }
  }

  private unpublish(entity: Entity): void {
    this.walks.leaving(entity);
    this.published.delete(entity);
  }
}

/** The object that users hold for a list. */
class TrackedListView implements TrackedList {
  readonly #buffer: ListBuffer;

  constructor(buffer: ListBuffer) {
    this.#buffer = buffer;
  }

  get size(): number {
    return this.#buffer.published.size;
  }

  has(entity: Entity): boolean {
    const { core, published } = this.#buffer;
    return core.entities.accepts(entity, "A tracker's list") && published.has(entity);
  }

  each<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    const { walks, published } = this.#buffer;
    walks.each(published.first(), visit, arg as Arg);
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return new WalkIterator(this.#buffer.walks, this.#buffer.published.first());
  }
}
