import { refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { copyData } from "../base/plain-data.js";
import type { ObjectColumn } from "../base/registry.js";
import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";
import { Recording, type ObjectColumns } from "./recording.js";
import { checkBetweenSteps, Restorer } from "./restorer.js";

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
  private readonly rewinder: Restorer;

  constructor(readonly core: Core) {
    this.recording = new Recording(core, false);
    this.rewinder = new Restorer(this.recording, true);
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
    this.rewinder.restore(copyObjects(this.core, this.objects));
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
  checkBetweenSteps(core, "snapshot");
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
  checkBetweenSteps(core, "restore");
  contents.restore();
}

/**
 * Calls `observer` after each restore and each load, once trackers have caught up. Returns a
 * function that unsubscribes.
 */
export function onRestore(world: World, observer: () => unknown): () => void {
  return coreOf(world).restoreObservers.add(observer);
}

/** Copies of what `object` fields hold, which a recording only refers to. */

const NO_COLUMNS: ObjectColumns = [];

/** Copies the live objects. */
export function copyLiveObjects(core: Core): ObjectColumns {
  const objectFields = core.registry.objectColumns;
  return objectFields.length === 0 ? NO_COLUMNS : copyObjects(core, objectFields.map(columnOf));
}

/** Copies copies, so that a snapshot can be restored any number of times. */
export function copyObjects(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.length === 0 ? NO_COLUMNS : copyColumns(core, columns);
}

const columnOf = (field: ObjectColumn): unknown[] => field.column;

function copyColumns(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.map((column, i) => {
    const copy = copierOf(core.registry.objectColumns[i]);
    return column.map((value) => (value === undefined ? value : core.lock.run(copy, value)));
  });
}

function copierOf({ label, options }: ObjectColumn): (value: unknown) => unknown {
  const { copy, encode, decode = (data): unknown => data } = options;
  if (copy !== undefined) return copy;
  // Cloned in between, since `encode` may return the very object that it was given.
  if (encode !== undefined)
    return (value) => decode(copyData(encode(value), label, "NOT_REWINDABLE"));
  fail(
    "NOT_REWINDABLE",
    `Cannot take a snapshot: ${label} holds objects, and has no way to copy them. Define it with ` +
      `object(factory, { copy }), or mark its owner as { transient: true }.`,
  );
}
