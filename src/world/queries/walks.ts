import { checkFunction } from "../../base/arguments.js";
import type { Core } from "../core.js";
import { NONE, STOP, type Entity, type Visitor } from "../entities/entity.js";

/** An order to walk. */
export interface Sequence {
  next(entity: Entity): Entity;
  prev(entity: Entity): Entity;
}

/** One walk in progress. */
export interface Walk {
  /** Skips whatever was linked or moved at this time or later. */
  since: number;
  /** The next member to consider. */
  upcoming: Entity;
  /** The member that it stops before, or `NONE`. */
  end: Entity;
  isReversed: boolean;
}

const NO_TIMES = /* @__PURE__ */ new Float64Array(0);

/**
 * The safe walks over one container or query. A walk follows the live links and copies nothing.
 * It stays right because the owner reports each change while any walk is open: a walk that was
 * about to reach a leaving member steps past it, and a member that arrives is stamped and skipped.
 */
export class Walks {
  /** How many are open. They are the first in `pool`. */
  count = 0;
  protected readonly pool: Walk[] = [];
  private clock = 0;
  private arrivals = NO_TIMES;
  private latestArrival = 0;

  constructor(
    readonly core: Core,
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
    this.core.entities.release();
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
