import { checkFunction } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { EntityContext } from "../entities/entities.js";
import { NONE, STOP, type Entity, type Visitor } from "../entities/entity.js";

/** What a walk needs of its world. */
export interface WalkContext extends EntityContext {
  /** The iterators that are open. */
  readonly iterators: WalkIterator[];
}

/** An order in which to visit members. */
export interface Sequence {
  next(entity: Entity): Entity;
  prev(entity: Entity): Entity;
}

/** One walk in progress. */
export interface Walk {
  /**
   * When it began, by the clock of its `Walks`. It skips the members linked or moved since then.
   */
  since: number;
  /** The next member to consider. */
  upcoming: Entity;
  /** The member that it stops before, or `NONE`. */
  end: Entity;
  isReversed: boolean;
}

const NO_TIMES = /* @__PURE__ */ new Float64Array(0);

/**
 * The safe walks over one container or query. A safe walk is a loop whose body may change anything.
 *
 * A walk follows the live links and copies nothing. It stays right because the owner reports each
 * change while any walk is open. A walk that was about to reach a leaving member steps past it. A
 * member that arrives gets a timestamp, by which the open walks know to skip it.
 *
 * A search does copy its results. It opens a walk from `NONE` that it never advances, which keeps
 * entity numbers from reuse, and lets `isNew` detect a result that has left and come back.
 */
export class Walks {
  /** How many are open. They are the first in `pool`. */
  count = 0;
  protected readonly pool: Walk[] = [];
  private clock = 0;
  /** When each member last arrived during a walk. It is allocated at the first such arrival. */
  private arrivals = NO_TIMES;
  private latestArrival = 0;

  constructor(
    readonly core: WalkContext,
    private readonly sequence: Sequence,
    /** The highest number in the sequence. */
    private readonly capacity: number = core.capacity,
  ) {}

  /** Opens a walk from `from` up to `end`. Entity numbers are not reused until it is closed. */
  open(from: Entity, end: Entity = NONE, isReversed = false): Walk {
    if (this.count === this.pool.length)
      this.pool.push({ since: 0, upcoming: NONE, end, isReversed });
    const walk = this.pool[this.count++];
    walk.since = ++this.clock;
    walk.upcoming = from;
    walk.end = end;
    walk.isReversed = isReversed;
    // eslint-disable-next-line no-restricted-syntax -- An iterator holds until a later call closes it.
    this.core.entities.hold();
    return walk;
  }

  close(walk: Walk): void {
    const { pool } = this;
    const last = --this.count;
    if (pool[last] !== walk) {
      pool[pool.indexOf(walk)] = pool[last];
      pool[last] = walk;
    }
    this.core.entities.endHold();
  }

  /** The next member to visit, or `NONE`. */
  advance(walk: Walk): Entity {
    while (walk.upcoming !== walk.end && walk.upcoming !== NONE) {
      const entity = walk.upcoming;
      walk.upcoming = this.after(walk, entity);
      if (!this.isNew(walk, entity)) return entity;
    }
    return NONE;
  }

  /** Whether a member was linked or moved after `walk` began. */
  isNew(walk: Walk, entity: Entity): boolean {
    return this.latestArrival >= walk.since && this.arrivals[entity] >= walk.since;
  }

  /** Reports that `entity` has been linked, or moved. */
  arrived(entity: Entity): void {
    if (this.count !== 0) this.stamp(entity);
  }

  private stamp(entity: Entity): void {
    if (this.arrivals === NO_TIMES) this.arrivals = new Float64Array(this.capacity + 1);
    this.arrivals[entity] = this.latestArrival = this.clock;
  }

  /** Reports that `entity` is about to leave its place, while its links still hold. */
  leaving(entity: Entity): void {
    if (this.count !== 0) this.stepPast(entity);
  }

  private stepPast(entity: Entity): void {
    for (let i = 0; i < this.count; i++) {
      const walk = this.pool[i];
      if (walk.upcoming === entity) walk.upcoming = this.after(walk, entity);
      if (walk.end === entity) walk.end = this.after(walk, entity);
    }
  }

  /** Calls `visit` for each member from `from` up to `end`, or until it returns `STOP`. */
  each<Arg>(
    from: Entity,
    visit: Visitor<Arg>,
    arg: Arg,
    end: Entity = NONE,
    isReversed = false,
  ): void {
    checkFunction("The callback of a walk", visit);
    const walk = this.open(from, end, isReversed);
    try {
      for (let e = this.advance(walk); e !== NONE; e = this.advance(walk)) {
        if (visit(e, arg) === STOP) return;
      }
    } finally {
      this.close(walk);
    }
  }

  private after(walk: Walk, entity: Entity): Entity {
    return walk.isReversed ? this.sequence.prev(entity) : this.sequence.next(entity);
  }
}

/** What an iterator needs of `Walks`. */
export type WalkSource = Pick<Walks, "core" | "open" | "advance" | "close">;

/** An argument for `return` that only this file has. It says that the iterator was left open. */
const EXPIRED = {};

/**
 * Closes the iterators that were left open, since they would keep entity numbers from reuse for
 * ever.
 */
export function expireAll(iterators: readonly WalkIterator[]): void {
  // It calls the class's own method, because a program may have replaced that on an iterator.
  while (iterators.length > 0) WalkIterator.prototype.return.call(iterators.at(-1), EXPIRED);
}

/** A safe walk for `for...of`. It is a class because a generator is several times slower. */
export class WalkIterator implements IterableIterator<Entity> {
  readonly #walks: WalkSource;
  #walk: Walk | undefined;
  #hasExpired = false;

  constructor(walks: WalkSource, from: Entity, isReversed = false) {
    this.#walks = walks;
    this.#walk = walks.open(from, NONE, isReversed);
    walks.core.iterators.push(this);
  }

  next(): IteratorResult<Entity, undefined> {
    const value = this.#walk === undefined ? NONE : this.#walks.advance(this.#walk);
    const done = value === NONE;
    if (done) this.#finish();
    // Both outcomes use one object literal, so that V8 can optimise its allocation away.
    return { value: done ? undefined : value, done } as IteratorResult<Entity, undefined>;
  }

  return(reason: unknown = null): IteratorResult<Entity, undefined> {
    if (reason === EXPIRED) this.#hasExpired = true;
    this.#close();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #finish(): void {
    if (this.#hasExpired) {
      fail(
        "ITERATOR_CLOSED",
        "This iterator was closed at the end of a step. To go on across steps, copy the " +
          "entities' handles to an array, or keep a cursor.",
      );
    }
    this.#close();
  }

  #close(): void {
    const walk = this.#walk;
    if (walk === undefined) return;
    this.#walk = undefined;
    const { iterators } = this.#walks.core;
    iterators[iterators.lastIndexOf(this)] = iterators[iterators.length - 1];
    iterators.pop();
    this.#walks.close(walk);
  }
}
