import { refuse } from "../../world/arguments.js";
import type { Core } from "../../world/core.js";
import { fail } from "../../world/errors.js";
import { coreOf, type World } from "../../world/world.js";
import { copyLiveObjects, copyObjects, type ObjectColumns } from "./objects.js";
import { Recording } from "./recording.js";
import { checkAtRest, Rewinder } from "./rewind.js";

declare const brand: unique symbol;

/** The state of one world at one moment, to `restore` any number of times. */
export interface Snapshot {
  readonly [brand]: true;
  /** The world's `tick` when it was taken. */
  readonly tick: number;
  /** How many bytes of numbers it holds. */
  readonly byteLength: number;
}

class WorldSnapshot implements Snapshot {
  declare readonly [brand]: true;
  #tick = 0;
  #objects: ObjectColumns = [];
  readonly #recording: Recording;
  readonly #rewinder: Rewinder;

  constructor(core: Core) {
    this.#recording = new Recording(core, false);
    this.#rewinder = new Rewinder(this.#recording, true);
  }

  static of(core: Core, value: Snapshot): WorldSnapshot {
    if (!(value instanceof WorldSnapshot))
      refuse("A snapshot", "the result of snapshot(world)", value);
    if (value.#recording.core === core) return value;
    fail(
      "WRONG_WORLD",
      "This snapshot is of another world. To move state between worlds, use save and load.",
    );
  }

  static take(core: Core, into: WorldSnapshot): void {
    for (let i = 0; i < core.holders.length; i++) {
      if (core.holders[i].isTransient !== true) core.holders[i].checkRewindable?.();
    }
    into.#objects = copyLiveObjects(core);
    into.#tick = core.schedule.tick;
    core.isTakingSnapshot = true;
    try {
      into.#recording.record();
    } finally {
      core.isTakingSnapshot = false;
    }
  }

  static restore(core: Core, from: WorldSnapshot): void {
    from.#rewinder.rewind(copyObjects(core, from.#objects));
  }

  get [Symbol.toStringTag](): string {
    return "a snapshot";
  }

  get tick(): number {
    return this.#tick;
  }

  get byteLength(): number {
    return this.#recording.byteLength;
  }
}

/**
 * Copies all of a world's state, indexes included. With `reuse` it overwrites that snapshot and
 * returns it, and allocates nothing but copies of objects. O(the highest entity).
 * @throws {HookworkError} `NOT_REWINDABLE` for state that it cannot copy, and `REENTRANT_CALL` in a
 * step or walk. `reuse` is then unchanged.
 */
export function snapshot(world: World, reuse?: Snapshot): Snapshot {
  const core = coreOf(world);
  const result = reuse === undefined ? new WorldSnapshot(core) : WorldSnapshot.of(core, reuse);
  checkAtRest(core, "snapshot");
  WorldSnapshot.take(core, result);
  return result;
}

/**
 * Puts a world back as it was at `saved`. It runs `dispose` for the components that go, and then
 * the `onRestore` observers, but no others. O(the highest entity).
 * @throws {HookworkError} `REENTRANT_CALL` in a step or walk.
 */
export function restore(world: World, saved: Snapshot): void {
  const core = coreOf(world);
  const own = WorldSnapshot.of(core, saved);
  checkAtRest(core, "restore");
  WorldSnapshot.restore(core, own);
}

/**
 * Calls `observer` after each restore and each load, once trackers have caught up. Returns a
 * function that unsubscribes.
 */
export function onRestore(world: World, observer: () => unknown): () => void {
  return coreOf(world).restoreObservers.add(observer);
}
