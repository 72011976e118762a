import { AscendingSet } from "../../algorithms/ascending-set.js";
import type { Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Sequence, Walks } from "../../world/queries/walks.js";

/**
 * What makes one kind of container different from the others: how it links its members. All the
 * rest (checks, hooks, `where`, safe walks, cursors, disposal) is `ContainerInternals`, which calls this only
 * with arguments that are right.
 */
export interface Structure extends Sequence {
  readonly savedAs: string;
  /** `scope` says which list, in a structure that has one for each entity. */
  first(scope: Entity): Entity;
  last(scope: Entity): Entity;
  /** Finds where `entity` goes. It may throw, and changes nothing. */
  prepare(entity: Entity, place: number): void;
  /** Links the entity last prepared. Never throws, and calls no user code. */
  link(entity: Entity): void;
  /** Never throws, and calls no user code. */
  unlink(entity: Entity): void;
  /** Set in a unique container. */
  readonly uniqueness?: Uniqueness | undefined;
  /** The walks over search results, if those count other changes as moves. It keeps them told. */
  readonly searchWalks?: Walks;
  /** Names its state, but for the room of its hook. */
  transferState(stream: StateStream): void;
  /** As on a `StateHolder`. */
  finishRestore?(): void;
  /** Once it is empty, forgets any history that could show. */
  reset?(): void;
  /** Throws `NOT_REWINDABLE` if `transferState` would miss something. */
  checkRewindable?(): void;
  /** Verifies what is particular to the structure. */
  check?(): void;
}

/** How `insert` asks a unique container about a key, without making it search twice. */
export interface Uniqueness {
  /** The member that holds the key of `entity`, or `NONE`. `hint` is a place to try first. */
  holderOfKey(entity: Entity, hint: number): Entity;
  /** If there was none, a place for `prepare` to try first. Observers may outdate it. */
  readonly hint: number;
}

/** A structure that keeps a copy of each member's key. It tells `walks` of any that it moves. */
export interface KeyedStructure extends Structure {
  /** Reads a member's key, and finds where it goes. It may throw, and changes nothing. */
  prepareUpdate(entity: Entity): void;
  commitUpdate(entity: Entity, walks: Walks): void;
  /** Re-keys every member or, if it throws, none. */
  sync(walks: Walks): void;
}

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
