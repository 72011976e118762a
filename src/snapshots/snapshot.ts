import { refuse } from "../base/arguments.js";
import type { Core } from "../world/core.js";
import { fail } from "../base/errors.js";
import { coreOf, type World } from "../world/world.js";
import { copyLiveObjects, copyObjects, type ObjectColumns } from "./objects.js";
import { Recording } from "./recording.js";
import { checkAtRest, Rewinder } from "./restorer.js";

declare const brand: unique symbol;

/** The state of one world at one moment, to `restore` any number of times. */
export interface Snapshot {
  /** Only in types. */
  readonly [brand]: true;
  /** The world's `tick` when it was taken. */
  readonly tick: number;
  /** How many bytes of numbers it holds. */
  readonly byteLength: number;
}

/** What a snapshot holds. */
class Contents {
  tick = 0;
  readonly recording: Recording;
  private objects: ObjectColumns = [];
  private readonly rewinder: Rewinder;

  constructor(readonly core: Core) {
    this.recording = new Recording(core, false);
    this.rewinder = new Rewinder(this.recording, true);
  }

  take(): void {
    const { core } = this;
    for (let i = 0; i < core.registry.holders.length; i++) {
      if (core.registry.holders[i].isTransient !== true)
        core.registry.holders[i].checkRewindable?.();
    }
    this.objects = copyLiveObjects(core);
    this.tick = core.schedule.tick;
    core.isTakingSnapshot = true;
    try {
      this.recording.record();
    } finally {
      core.isTakingSnapshot = false;
    }
  }

  restore(): void {
    this.rewinder.rewind(copyObjects(this.core, this.objects));
  }
}

const insides = /* @__PURE__ */ new WeakMap<Snapshot, Contents>();

function contentsOf(core: Core, saved: Snapshot): Contents {
  const contents =
    insides.get(saved) ?? refuse("A snapshot", "the result of snapshot(world)", saved);
  if (contents.core === core) return contents;
  fail(
    "WRONG_WORLD",
    "This snapshot is of another world. To move state between worlds, use save and load.",
  );
}

class WorldSnapshot implements Snapshot {
  declare readonly [brand]: true;
  readonly #contents: Contents;

  constructor(core: Core) {
    insides.set(this, (this.#contents = new Contents(core)));
  }

  get [Symbol.toStringTag](): string {
    return "a snapshot";
  }

  get tick(): number {
    return this.#contents.tick;
  }

  get byteLength(): number {
    return this.#contents.recording.byteLength;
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
  const result = reuse === undefined ? new WorldSnapshot(core) : reuse;
  const contents = contentsOf(core, result);
  checkAtRest(core, "snapshot");
  contents.take();
  return result;
}

/**
 * Puts a world back as it was at `saved`. It runs `dispose` for the components that go, and then
 * the `onRestore` observers, but no others. O(the highest entity).
 * @throws {HookworkError} `REENTRANT_CALL` in a step or walk.
 */
export function restore(world: World, saved: Snapshot): void {
  const core = coreOf(world);
  const contents = contentsOf(core, saved);
  checkAtRest(core, "restore");
  contents.restore();
}

/**
 * Calls `observer` after each restore and each load, once trackers have caught up. Returns a
 * function that unsubscribes.
 */
export function onRestore(world: World, observer: () => unknown): () => void {
  return coreOf(world).restoreObservers.add(observer);
}
