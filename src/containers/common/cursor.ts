import { fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { WalkIterator, type Walks } from "../../world/queries/walks.js";
import type { ContainerInternals } from "./container-internals.js";

/**
 * A place in a container, from `iteratorTo`. It stays with its entity when that moves, and may be
 * kept for as long as the entity stays. Once the entity has left by other means, every use throws
 * `STALE_CURSOR`.
 */
export interface Cursor extends Iterable<Entity> {
  /** The entity here, or `NONE` past either end. */
  readonly entity: Entity;
  /**
   * Moves forward, and returns the new entity. From before the first member, it goes to the first.
   */
  next(): Entity;
  /** Moves back, and returns the new entity. From past the last member, it goes to the last. */
  prev(): Entity;
  /** Erases the entity here, moves to the one after it, and returns that. */
  erase(): Entity;
  /** A safe walk from here to the end, which does not move the cursor. */
  [Symbol.iterator](): IterableIterator<Entity>;
}

/** The object that users hold. It hides the fields and the other methods of a `LinkCursor`. */
export class CursorView implements Cursor {
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  get entity(): Entity {
    return this.#cursor.entity;
  }

  next(): Entity {
    return this.#cursor.next();
  }

  prev(): Entity {
    return this.#cursor.prev();
  }

  erase(): Entity {
    return this.#cursor.erase();
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return this.#cursor[Symbol.iterator]();
  }
}

/**
 * A cursor that follows the links of a container's structure. Nothing tells it of changes, so it
 * costs the container nothing and need not be closed. On each use, it checks whether its entity has
 * left.
 */
export class LinkCursor implements Cursor {
  private current = NONE;
  /** How often `current` had left the container when the cursor came to it. */
  private departures = 0;
  /** Which end the cursor has gone past, when `current` is `NONE`. */
  private isPastLast = false;

  /**
   * In a relation, `scope` is a handle to the target whose list this is. Otherwise it is `NONE`.
   */
  constructor(
    protected readonly internals: ContainerInternals,
    entity: Entity,
    private readonly scope: number,
  ) {
    this.moveTo(entity, true);
  }

  get entity(): Entity {
    const { current, internals } = this;
    if (current !== NONE && internals.departuresOf(current) !== this.departures) {
      fail(
        "STALE_CURSOR",
        `Entity ${current} has left ${internals.label} since this cursor came to it. ` +
          `Erase through the cursor, or get a new one from iteratorTo.`,
      );
    }
    return current;
  }

  next(): Entity {
    const { entity } = this;
    return entity === NONE && this.isPastLast ? NONE : this.moveTo(this.after(entity), true);
  }

  prev(): Entity {
    const { entity } = this;
    return entity === NONE && !this.isPastLast ? NONE : this.moveTo(this.before(entity), false);
  }

  erase(): Entity {
    const { entity, internals } = this;
    if (entity === NONE) {
      fail(
        "NOT_A_MEMBER",
        `This cursor is past an end of ${internals.label}, with nothing to erase. Stop at NONE.`,
      );
    }
    // Observers may erase the following members too, so a walk keeps track of which one is next.
    const walk = this.walks.open(entity);
    try {
      internals.erase(entity);
    } finally {
      this.moveTo(walk.upcoming, true);
      this.walks.close(walk);
    }
    return this.current;
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return new WalkIterator(this.walks, this.entity);
  }

  /** The walks over the order that the cursor follows. */
  protected get walks(): Walks {
    return this.internals.walks;
  }

  /** The member after `entity`. The one after `NONE` is the first. */
  protected after(entity: Entity): Entity {
    const { structure, core } = this.internals;
    if (entity !== NONE) return structure.next(entity);
    return structure.first(core.entities.resolve(this.scope));
  }

  /** The member before `entity`. The one before `NONE` is the last. */
  protected before(entity: Entity): Entity {
    const { structure, core } = this.internals;
    if (entity !== NONE) return structure.prev(entity);
    return structure.last(core.entities.resolve(this.scope));
  }

  private moveTo(entity: Entity, isForward: boolean): Entity {
    this.departures = this.internals.departuresOf(entity);
    this.isPastLast = isForward;
    return (this.current = entity);
  }
}
