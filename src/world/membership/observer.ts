import type { Entity, EntityCallback } from "../entities/entity.js";
import type { DeferredError } from "../../base/errors.js";
import type { Filter } from "./filter.js";

/** A call for the entity has yet to be made. */
const OWED = 1;
/** The entity counts as having left, though it still matches. */
const LEAVING = 2;

/** One subscription to `onAdd` or `onRemove`, or a component's `dispose`. */
export class Observer {
  readonly isEager = true;
  isSubscribed = true;
  /** What keeps calls to one for each change, however callbacks nest. Zero between operations. */
  private readonly marks: Uint8Array;

  constructor(
    readonly role: "add" | "remove" | "dispose",
    readonly order: number,
    readonly filter: Filter,
    private readonly callback: EntityCallback,
  ) {
    this.marks = new Uint8Array(filter.core.capacity + 1);
  }

  /** Whether it has a call to make before the entity stops matching. */
  isDue(entity: Entity): boolean {
    const marks = this.marks[entity];
    return (marks & OWED) !== 0 || (marks === 0 && this.role !== "add");
  }

  /** Notes that the entity has started, or stopped, matching. */
  changed(entity: Entity, isMatch: boolean): void {
    this.marks[entity] = isMatch && this.role === "add" ? OWED : 0;
  }

  /** Notes that the entity is about to stop matching. Returns false if that was known. */
  warn(entity: Entity): boolean {
    if (this.marks[entity] !== 0) return false;
    this.marks[entity] = this.role === "add" ? LEAVING : LEAVING | OWED;
    return true;
  }

  /** Ends a warning. If callbacks have kept the entity matching, it counts as having come back. */
  endWarning(entity: Entity): void {
    if ((this.marks[entity] & LEAVING) !== 0) this.changed(entity, true);
  }

  /** Drops every mark, for entities that a restore has taken with no change to end their warnings. */
  forgetUpTo(highest: Entity): void {
    this.marks.fill(0, 0, highest + 1);
  }

  /** Makes the call for the entity, if one is owed. */
  callIfPending(entity: Entity, errors: DeferredError): void {
    if ((this.marks[entity] & OWED) === 0) return;
    this.marks[entity] &= ~OWED;
    const { callback } = this;
    try {
      if (this.isSubscribed && (this.role === "dispose" || !this.filter.core.isRestoring))
        callback(entity);
    } catch (error) {
      errors.keep(error);
    }
  }
}
