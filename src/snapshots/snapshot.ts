/**
 * Snapshots: exact copies of a world's state, for rewinding that same world. Taking one goes from
 * here to `Recording.record`. Restoring one goes from here through `Restorer.restore` to
 * `Recording.restore`.
 */
import { refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { hide, internalsAs } from "../base/internals.js";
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

/**
 * Copies a world's state, with the links of its containers, but for whatever is transient. With
 * `reuse` it overwrites that snapshot and returns it, and allocates nothing but copies of objects.
 * O(the highest entity).
 * @throws {HookworkError} `NOT_REWINDABLE` for state that it cannot copy, and `REENTRANT_CALL` in a
 * step or walk. `reuse` is then unchanged.
 */
export function snapshot(world: World, reuse?: Snapshot): Snapshot {
  const core = coreOf(world);
  const result = reuse === undefined ? new WorldSnapshot(core) : reuse;
  const state = stateOf(core, result);
  checkBetweenSteps(core, "snapshot");
  state.take();
  return result;
}

/**
 * Puts a world back as it was at `saved`. It runs `dispose` for the components that this removes,
 * and then the `onRestore` observers, but no others. O(the highest entity).
 * @throws {HookworkError} `REENTRANT_CALL` in a step or walk.
 */
export function restore(world: World, saved: Snapshot): void {
  const core = coreOf(world);
  const state = stateOf(core, saved);
  checkBetweenSteps(core, "restore");
  state.restore();
}

/**
 * Calls `observer` after each restore and each load, once trackers have caught up. Returns a
 * function that unsubscribes.
 */
export function onRestore(world: World, observer: () => unknown): () => void {
  return coreOf(world).restoreObservers.add(observer);
}

/** The object that users hold. */
class WorldSnapshot implements Snapshot {
  declare readonly [brand]: true;
  readonly #state: SnapshotState;

  constructor(core: Core) {
    this.#state = new SnapshotState(core);
    hide(this, this.#state);
  }

  get [Symbol.toStringTag](): string {
    return "a snapshot";
  }

  get tick(): number {
    return this.#state.tick;
  }

  get byteLength(): number {
    return this.#state.recording.byteLength;
  }
}

function stateOf(core: Core, saved: Snapshot): SnapshotState {
  const state =
    internalsAs(saved, SnapshotState) ??
    refuse("A snapshot", "the result of snapshot(world)", saved);
  if (state.core === core) return state;
  const remedy = "To move state between worlds, use save and load.";
  fail("WRONG_WORLD", `This snapshot is of another world. ${remedy}`);
}

/** The internals of a snapshot: a recording, and copies of the objects that it only refers to. */
class SnapshotState {
  tick = 0;
  readonly recording: Recording;
  private objects: ObjectColumns = [];
  private readonly restorer: Restorer;

  constructor(readonly core: Core) {
    this.recording = new Recording(core, false);
    this.restorer = new Restorer(this.recording, true);
  }

  /** Whatever can throw comes first, so that a failure leaves the previous snapshot whole. */
  take(): void {
    const { core } = this;
    const { holders, objectColumns } = core.registry;
    for (let i = 0; i < holders.length; i++) {
      if (holders[i].isTransient !== true) holders[i].checkRewindable?.();
    }
    if (objectColumns.length > 0) this.objects = copyObjects(core, objectColumns.map(objectsOf));
    this.tick = core.schedule.tick;
    core.isTakingSnapshot = true;
    try {
      this.recording.record();
    } finally {
      core.isTakingSnapshot = false;
    }
  }

  /** The world gets fresh copies of the objects, so that the snapshot can be restored again. */
  restore(): void {
    const { core, objects } = this;
    this.restorer.restore(objects.length > 0 ? copyObjects(core, objects) : objects);
  }
}

const objectsOf = (field: ObjectColumn): unknown[] => field.column;

/**
 * Copies each object as its field's options say. It always allocates, so callers skip it if they
 * can.
 */
function copyObjects(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.map((column, i) => {
    const copy = copierOf(core.registry.objectColumns[i]);
    return column.map((value) => (value === undefined ? value : core.lock.run(copy, value)));
  });
}

function copierOf({ label, options }: ObjectColumn): (value: unknown) => unknown {
  const { copy, encode, decode = (data): unknown => data } = options;
  if (copy !== undefined) return copy;
  // The data is copied in between, since `encode` may return the very object that it was given.
  if (encode !== undefined)
    return (value) => decode(copyData(encode(value), label, "NOT_REWINDABLE"));
  fail(
    "NOT_REWINDABLE",
    `Cannot take a snapshot: ${label} holds objects, and has no way to copy them. Define it with ` +
      `object(factory, { copy }), or mark its owner as { transient: true }.`,
  );
}
