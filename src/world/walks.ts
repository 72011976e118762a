import { checkFunction } from "./arguments.js";
import type { Core } from "./core.js";
import { NONE, STOP, type Entity, type Visitor } from "./entity.js";

/** An order to walk. */
export interface Sequence {
  next(entity: Entity): Entity;
}

/** One walk in progress. */
export interface Walk {
  /** Skips whatever was linked or moved at this time or later. */
  since: number;
  /** The next member to consider. */
  upcoming: Entity;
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
  private readonly pool: Walk[] = [];
  private clock = 0;
  private arrivals = NO_TIMES;
  private latestArrival = 0;

  constructor(
    readonly core: Core,
    private readonly sequence: Sequence,
  ) {}

  /** Opens a walk at `from`. Entity numbers are not reused until it is closed. */
  open(from: Entity): Walk {
    if (this.count === this.pool.length) this.pool.push({ since: 0, upcoming: NONE });
    const walk = this.pool[this.count++];
    walk.since = ++this.clock;
    walk.upcoming = from;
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
    let entity = walk.upcoming;
    while (entity !== NONE && this.isNew(walk, entity)) entity = this.sequence.next(entity);
    walk.upcoming = entity === NONE ? NONE : this.sequence.next(entity);
    return entity;
  }

  /** Whether a member was linked or moved after `walk` began. */
  isNew(walk: Walk, entity: Entity): boolean {
    return this.latestArrival >= walk.since && this.arrivals[entity] >= walk.since;
  }

  /** Reports that `entity` has been linked, or moved. */
  arrived(entity: Entity): void {
    if (this.count === 0) return;
    if (this.arrivals === NO_TIMES) this.arrivals = new Float64Array(this.core.capacity + 1);
    this.arrivals[entity] = this.latestArrival = this.clock;
  }

  /** Reports that `entity` is about to leave its place, while its links still hold. */
  leaving(entity: Entity): void {
    if (this.count !== 0) this.redirect(entity, this.sequence.next(entity));
  }

  /** Reports that `entity` has left its place, which was just before `next`. */
  redirect(entity: Entity, next: Entity): void {
    for (let i = 0; i < this.count; i++) {
      if (this.pool[i].upcoming === entity) this.pool[i].upcoming = next;
    }
  }

  each<Arg>(from: Entity, visit: Visitor<Arg>, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const walk = this.open(from);
    try {
      for (let e = this.advance(walk); e !== NONE; e = this.advance(walk)) {
        if (visit(e, arg) === STOP) return;
      }
    } finally {
      this.close(walk);
    }
  }
}
