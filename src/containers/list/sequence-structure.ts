import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { ContainerMembership } from "../common/context.js";
import type { Structure } from "../common/structure.js";

// A "place" in a list is one integer. It is either the member to go before, or the bitwise
// complement of the member to go after. Before `NONE` is the back, and after `NONE` is the front.
export const placeAfter = (at: Entity): number => ~at;
export const BACK = NONE;
export const FRONT = ~NONE;

/** The internals of a `List` or a `ForwardList`, which is what this folder's functions work on. */
export type ListInternals = ContainerInternals<SequenceStructure>;

/** What the links of both kinds of list have in common: the caller says where each member goes. */
export abstract class SequenceStructure implements Structure {
  readonly savedAs = "sequence";
  readonly erasures = new PendingErasures();
  /** Where the prepared entity goes. It is never a place beside that entity itself. */
  private place = BACK;

  constructor(protected readonly membership: ContainerMembership) {}

  prepare(entity: Entity, place: number): void {
    const at = place < 0 ? ~place : place;
    // If an observer has erased `at` since the call began, the entity goes to an end of the list.
    if (at === NONE || !this.membership.has(at)) this.place = place < 0 ? FRONT : BACK;
    else this.place = at === entity ? this.next(entity) : place;
  }

  link(entity: Entity): void {
    this.linkAt(entity, this.place);
  }

  /**
   * A hint that an entity is about to be appended and then moved. It saves a `ForwardList` a
   * search.
   */
  expectAppend(): void {}

  abstract transferState(stream: StateStream): void;
  abstract first(): Entity;
  abstract last(): Entity;
  abstract next(entity: Entity): Entity;
  abstract prev(entity: Entity): Entity;
  /** Links a non-member. `place` must be an end of the list, or beside a member. */
  abstract linkAt(entity: Entity, place: number): void;
  abstract unlink(entity: Entity): void;
  abstract unlinkAll(): void;
  /** The member that is `count` from the back, where 1 is the last. The list must be that long. */
  abstract startOfLast(count: number): Entity;
}

/**
 * The members that a transfer has placed in another list, and is now erasing from this one.
 * Observers that run during the erasure find such an entity in both lists. If they could transfer
 * it back, the erasure would then leave it in neither, so `Splicer` asks here first.
 */
class PendingErasures {
  /** A stack of pairs: an entity, and how often it had left the list when its erasure began. */
  private readonly pairs: number[] = [];
  private end = 0;

  erase(list: ContainerInternals, entity: Entity): void {
    if (list.membership.watchers.length === 0) return void list.erase(entity);
    this.pairs[this.end++] = entity;
    this.pairs[this.end++] = list.departuresOf(entity);
    try {
      list.erase(entity);
    } finally {
      this.end -= 2;
    }
  }

  /** Whether `erase` has begun on the entity, and has yet to unlink it. */
  has(list: ContainerInternals, entity: Entity): boolean {
    const { pairs } = this;
    for (let i = 0; i < this.end; i += 2) {
      if (pairs[i] === entity && pairs[i + 1] === list.departuresOf(entity)) return true;
    }
    return false;
  }
}
