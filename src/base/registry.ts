/** What snapshots and saves ask of whatever has state. They know it by these interfaces alone. */
import type { StateStream } from "./state-stream.js";
import { refuse } from "./arguments.js";
import type { Entity } from "../world/entities/entity.js";
import type { DeferredError } from "./errors.js";

/** Some of a world's state. It is listed in `core.holders` for as long as the world lasts. */
export interface StateHolder {
  /** Whether it is left out of snapshots, and so reset by each restore. */
  readonly isTransient?: boolean;
  /** Names its state to the stream. It never throws. */
  transferState(stream: StateStream): void;
  /** Runs once every holder has been played back, and so may read the world. It never throws. */
  afterRestore?(): void;
  /**
   * Becomes as it was when it was defined, and tells no observer. Holders are reset latest first,
   * while their entities are alive. It never throws, unless an object field's factory does.
   */
  reset(): void;
  /** Throws `NOT_REWINDABLE` if a snapshot taken now would be wrong. */
  checkRewindable?(): void;
}

/** Something that a save knows by name. The codec for its `kind`, in src/state, understands `inner`. */
export interface Definition {
  readonly kind: string;
  readonly name: string;
  readonly inner: object;
}

/** What those who hear of a restore beforehand are told. */
export interface Rewinding {
  /** Whether an entity that is alive now will be, as the same entity. */
  survives(entity: Entity): boolean;
  /** Keeps what user code throws until the restore is done. */
  readonly errors: DeferredError;
}

/** Checks the `transient` option of a definition. */
export function isTransientIn(
  label: string,
  { transient = false }: { transient?: boolean | undefined },
): boolean {
  if (typeof transient !== "boolean")
    refuse(`The transient option of ${label}`, "a boolean", transient);
  return transient;
}
