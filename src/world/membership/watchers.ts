/** What the world asks of containers and observers. It knows them by these interfaces alone. */
import type { Entity } from "../entities/entity.js";
import type { DeferredError } from "../../base/errors.js";
import type { Filter } from "./filter.js";
import type { Membership } from "./membership.js";
import type { Observer } from "./observer.js";

/** Holds links or objects on behalf of a membership's members. */
export interface MemberStorage {
  /** Lets go of a member that is leaving. Never throws, and calls no user code. */
  release(entity: Entity): void;
}

/**
 * A container. Whatever can fail happens in `prepare`, which changes nothing, so that a change
 * that spans several containers is all or nothing.
 */
export interface Participant {
  readonly membership: Membership;
  /** Set where only the index can tell whether callbacks have left its change still to be made. */
  isWanted?(entity: Entity): boolean;
  /** The membership that `entity` must give up to join this one. */
  displacedBy(entity: Entity): Membership | undefined;
  /** Finds where a non-member goes, or throws. What `place` means is up to the container. */
  prepare(entity: Entity, place: number): void;
  /** Links the entity last prepared. Never throws, and calls no user code. */
  link(entity: Entity): void;
}

/** Where a part of a spawn puts the new entity: a container, or the list of one target. */
export interface SpawnDestination {
  readonly membership: Membership;
  /** Whether it has a `where`, and so takes entities in by itself. */
  readonly isAutomatic: boolean;
  /** Links an unborn entity, if it is not there yet. It may throw, and calls no observer. */
  receive(entity: Entity): void;
}

/** A container that keeps a copy of some fields of a component, in the same two steps. */
export interface KeyReader {
  readonly membership: Membership;
  prepareUpdate(entity: Entity): void;
  commitUpdate(entity: Entity): void;
}

/** A container whose members must match a filter: its `where`, and its key's components. */
export interface ContainerWatcher {
  readonly role: "container";
  readonly order: number;
  readonly filter: Filter;
  /** Whether it takes in those that start to match, besides losing those that stop. */
  readonly isEager: boolean;
  readonly container: Participant;
}

/**
 * Reacts when an entity starts or stops matching a filter. A filter names only what existed before
 * it, so in `order` of definition each watcher comes after every container that it depends on.
 */
export type Watcher = ContainerWatcher | Observer;

export type TargetPolicy = "unlink" | "destroy" | "throw";

/** The entities that point at a target, through a relation or an `entity` field. */
export interface Dependents {
  readonly policy: TargetPolicy;
  first(target: Entity): Entity;
  next(dependent: Entity): Entity;
  /** Stops `dependent` from pointing at its target. Whatever goes wrong is kept in `errors`. */
  readonly detach: (dependent: Entity, errors: DeferredError) => void;
}
