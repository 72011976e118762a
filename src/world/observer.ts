import { clearBit, createBits, hasBit, setBit } from "../links/bits.js";
import type { Entity, EntityCallback } from "./entity.js";
import type { DeferredError } from "./errors.js";
import type { Filter } from "./filter.js";

/** One subscription to `onAdd` or `onRemove`, or a component's `dispose`. */
export class Observer {
  readonly isEager = true;
  isSubscribed = true;
  /**
   * What keeps calls to exactly one a change, however callbacks nest. For "add" it marks the
   * entities that a call is owed for; otherwise those that it was called for and that have not left
   * yet. Between operations it is empty.
   */
  private readonly marks: Int32Array;

  constructor(
    readonly role: "add" | "remove" | "dispose",
    readonly order: number,
    readonly filter: Filter,
    private readonly callback: EntityCallback,
  ) {
    this.marks = createBits(filter.core.capacity);
  }

  /** Whether it has a call to make: an "add" that is still owed, or a removal not yet made. */
  isDueBeforeLeaving(entity: Entity): boolean {
    return hasBit(this.marks, entity) === (this.role === "add");
  }

  mark(entity: Entity, isMarked: boolean): void {
    if (isMarked) setBit(this.marks, entity);
    else clearBit(this.marks, entity);
  }

  call(entity: Entity, errors: DeferredError): void {
    const { callback } = this;
    try {
      if (this.isSubscribed) callback(entity);
    } catch (error) {
      errors.keep(error);
    }
  }

  /** Makes the "add" call for `entity`, if it is owed. */
  settle(entity: Entity, errors: DeferredError): void {
    if (this.role !== "add" || !hasBit(this.marks, entity)) return;
    this.mark(entity, false);
    this.call(entity, errors);
  }
}
