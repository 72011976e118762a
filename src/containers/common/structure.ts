import { AscendingSet } from "../../algorithms/ascending-set.js";
import type { Stack } from "../../algorithms/stack.js";
import type { Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Sequence, Walks } from "../../world/queries/walks.js";

/**
 * The data structure of a container: how it links its members. It is the only part that differs
 * between a list, a tree and a grid. `ContainerInternals` does all the rest (argument checks,
 * hooks, `where`, safe walks, cursors and disposal), and calls a structure only with valid
 * arguments.
 *
 * An insert has two steps, so that a change to several containers can be all or nothing: every
 * `prepare` runs first, and only then each `link`.
 */
export interface Structure extends Sequence {
  /**
   * Names the codec in `serialize/codecs/containers` that saves it. Any name with no codec there,
   * such as `"sequence"`, is not an error: only the order of a walk is saved, and a load links the
   * members in that order. A structure with more state than that needs a codec, or a load loses it.
   */
  readonly savedAs: string;
  /**
   * The first member, or `NONE`. A relation has a list for each target, and `scope` is that target.
   * Other structures ignore it.
   */
  first(scope: Entity): Entity;
  last(scope: Entity): Entity;
  /**
   * Reads the key of `entity`, and finds where it goes. What `place` means is up to the structure,
   * and `NONE` is its default. It may throw, and must leave the members as they are.
   */
  prepare(entity: Entity, place: number): void;
  /** Links the entity that was last prepared. It never throws or calls an observer. */
  link(entity: Entity): void;
  /**
   * Unlinks a member, which may be in the middle of being destroyed. Its components may have gone
   * already, so this must use only the structure's own data. It never throws or calls an observer.
   */
  unlink(entity: Entity): void;
  /** Set if no two members may have equal keys. */
  readonly uniqueness?: Uniqueness | undefined;
  /**
   * Set if an open search must skip the members that are re-keyed, as in a hash set. The structure
   * itself reports them to these walks. A grid leaves it unset, so its searches keep what they
   * found.
   */
  readonly searchWalks?: Walks;
  /**
   * Set if a look-up gives equal keys in another order than a walk does. It fills `out` with the
   * members key by key, in the order of look-ups, which `cloneFrom` then gives to their clones.
   */
  listByKey?(out: Stack): void;
  /** Records or restores its state for a snapshot, except the arrays that it got from its hook. */
  transferState(stream: StateStream): void;
  /** Runs once the whole world has been restored. It never throws. */
  finishRestore?(): void;
  /** Runs once a restore or load has emptied it. It forgets whatever could affect later results. */
  reset?(): void;
  /** Throws `NOT_REWINDABLE` if `transferState` would miss something. */
  checkRewindable?(): void;
  /** Verifies the invariants that are particular to this structure. */
  check?(): void;
  /**
   * Reports on its shape, for the overlay. It may take O(n), and changes nothing. `linksPerFrame`
   * is how many members have lately joined it in a mean frame.
   */
  reportHealth?(linksPerFrame: number): HealthReport;
}

/** The one figure that says most about a container's shape. */
export interface HealthReport {
  /** What is measured, as in "depth". */
  readonly label: string;
  readonly value: number;
  /** What the user should change, in plain words, if the container is badly tuned. */
  readonly hint?: string | undefined;
}

/**
 * Lets `insert` ask a unique container whether a key is taken, and then link with no second search.
 */
export interface Uniqueness {
  /** The member that has the key of `entity`, or `NONE`. `hint` is a place to try first. */
  holderOfKey(entity: Entity, hint: number): Entity;
  /**
   * Where the key goes, after `holderOfKey` has returned `NONE`. Observers may change the container
   * before `prepare` gets this as its place, so `prepare` must verify it.
   */
  readonly hint: number;
}

/**
 * A structure that keeps a copy of each member's key. It reports each member that it moves to
 * `walks`.
 */
export interface KeyedStructure extends Structure {
  /** Reads a member's key again, and finds where it goes. It may throw, and moves nothing. */
  prepareUpdate(entity: Entity): void;
  /** Gives a member the key that `prepareUpdate` read, and moves it there. It never throws. */
  commitUpdate(entity: Entity, walks: Walks): void;
  /** Re-keys every member or, if it throws, none. */
  sync(walks: Walks): void;
}

/** A base for a structure with no order of its own. Its walks go by ascending entity number. */
export abstract class AscendingStructure {
  /** The subclass must add to this in `link`, and delete from it in `unlink`. */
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
