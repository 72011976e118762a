import { AscendingSet } from "../../algorithms/ascending-set.js";
import type { Allocator } from "../../base/memory.js";
import type { Entity } from "../../world/entities/entity.js";

/** The part of a structure with no order of its own that walks it in ascending numbers. */
export abstract class AscendingStructure {
  /** The structure adds to this as it links, and deletes as it unlinks. */
  readonly members: AscendingSet;

  protected constructor(capacity: number, memory?: Allocator) {
    this.members = new AscendingSet(capacity, memory);
  }

  first(): Entity {
    return this.members.first();
  }

  last(): Entity {
    return this.members.last();
  }

  next(entity: Entity): Entity {
    return this.members.next(entity);
  }

  prev(entity: Entity): Entity {
    return this.members.prev(entity);
  }
}
