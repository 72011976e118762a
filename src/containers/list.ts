import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "../links/list.js";
import { NONE, type Entity } from "../world/entity.js";
import type { Membership } from "../world/membership.js";
import { INDEX } from "../world/parts.js";
import type { World } from "../world/world.js";
import { Container, type ContainerOptions } from "./container.js";
import type { Structure } from "./structure.js";

/** A doubly linked list, in the order that you give it. Placing a member moves it. */
export class List extends Container {
  constructor(world: World, tag: string, options: ContainerOptions = {}) {
    super(world, tag, options, {
      name: "List",
      options: [],
      build: (membership, hook) => ({
        structure: new ListStructure(membership, hook.room(LIST_STRIDE)),
        stores: [],
      }),
    });
  }

  /**
   * Moves `entity` to the back, linking it first if it is not a member. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  pushBack(entity: Entity): void {
    this.insertBefore(NONE, entity);
  }

  /** As `pushBack`, to the front. */
  pushFront(entity: Entity): void {
    this.insertAfter(NONE, entity);
  }

  /** Erases the last member and returns it, or `NONE`. O(1). */
  popBack(): Entity {
    return this[INDEX].pop(this.last());
  }

  /** Erases the first member and returns it, or `NONE`. O(1). */
  popFront(): Entity {
    return this[INDEX].pop(this.first());
  }

  /**
   * Places `entity` just before the member `at`, or at the back if that is `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  insertBefore(at: Entity, entity: Entity): void {
    if (at !== NONE) this[INDEX].checkMember(at);
    this[INDEX].place(entity, at);
  }

  /**
   * Places `entity` just after the member `at`, or at the front if that is `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  insertAfter(at: Entity, entity: Entity): void {
    if (at !== NONE) this[INDEX].checkMember(at);
    this[INDEX].place(entity, ~at);
  }
}

class ListStructure implements Structure {
  private readonly ends = new Int32Array(LIST_STRIDE);
  /** The member that the prepared entity goes before. */
  private at = NONE;

  constructor(
    private readonly membership: Membership,
    private readonly links: Int32Array,
  ) {}

  first(): Entity {
    return firstInList(this.ends, 0);
  }

  last(): Entity {
    return lastInList(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return nextInList(this.links, entity);
  }

  prev(entity: Entity): Entity {
    return prevInList(this.links, entity);
  }

  /** `place` is the member to go before, or the complement of the member to go after. */
  prepare(entity: Entity, place: number): void {
    let at = place < 0 ? ~place : place;
    // An observer may have erased it since the call began.
    if (at !== NONE && !this.membership.has(at)) at = NONE;
    if (place < 0) at = at === NONE ? this.first() : this.next(at);
    this.at = at === entity ? this.next(entity) : at;
  }

  link(entity: Entity): void {
    linkInList(this.links, this.ends, 0, this.at, entity);
  }

  unlink(entity: Entity): void {
    unlinkFromList(this.links, this.ends, 0, entity);
  }
}
