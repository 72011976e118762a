import { fail } from "../../base/errors.js";
import { copyData, type Data } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import type { ContainerMembership } from "../common/context.js";
import type { StructureCaller } from "./custom-structure.js";

/** What a structure's `save` returned. It is wrapped, because `undefined` is valid data too. */
interface Saved {
  readonly data: Data;
}

/**
 * Copies the state of a user's structure for snapshots and saves, and puts it back, through the
 * structure's `save` and `load` methods.
 */
export class StructureSaver {
  /**
   * Whether the structure has `save` and `load`, and the container was not told to rebuild instead.
   */
  readonly isEnabled: boolean;
  /** What the structure held when it was new, unless its `save` failed. */
  readonly initial: Saved | undefined;
  /** What `prepare` copied, for the snapshot that is being taken. */
  private prepared: Saved | undefined = undefined;
  /** What the restore in progress will load in `finishRestore`. */
  private pending: Saved | undefined = undefined;

  constructor(
    private readonly membership: ContainerMembership,
    private readonly caller: StructureCaller,
    private readonly isRebuilt: boolean,
  ) {
    this.isEnabled = !isRebuilt && caller.structure.save !== undefined;
    this.initial = this.tryToSave();
  }

  /**
   * A copy of the structure's state, or `undefined` if the container is rebuilt instead. It throws
   * `code` if the structure can be neither saved nor rebuilt.
   */
  save(code: "NOT_REWINDABLE" | "NOT_SAVEABLE"): Saved | undefined {
    const { label } = this.membership;
    this.caller.checkIntact();
    if (this.isEnabled) return { data: copyData(this.caller.save(), label, code) };
    if (this.isRebuilt) return undefined;
    fail(
      code,
      `Cannot ${code === "NOT_SAVEABLE" ? "save" : "take a snapshot"}: ${label} has no way to copy ` +
        `its structure. Give that save and load methods, or define the container with ` +
        `{ rewind: "rebuild" } or { transient: true }.`,
    );
  }

  /** Gives the structure its own copy of saved data. What its `load` throws is kept by `caller`. */
  load({ data }: Saved): void {
    this.caller.load(copyData(data, this.membership.label, "CORRUPT_SAVE"));
  }

  /** Copies the state before a snapshot begins, since `transferState` may not throw. */
  prepare(): void {
    this.prepared = this.save("NOT_REWINDABLE");
  }

  /** Records or restores the saved data, and returns whether the stream has any. */
  transferState(stream: StateStream): boolean {
    if (stream.isRestoring) {
      this.pending = stream.reference<Saved | undefined>(undefined);
      return this.pending !== undefined;
    }
    // A load also records the world, in order to undo itself. It does not call `prepare` first.
    const saved = this.membership.core.isTakingSnapshot ? this.prepared : this.tryToSave();
    this.prepared = undefined;
    return stream.reference(saved) !== undefined;
  }

  finishRestore(): void {
    if (this.pending !== undefined) this.load(this.pending);
    this.pending = undefined;
  }

  reset(): void {
    if (this.initial !== undefined) this.load(this.initial);
  }

  private tryToSave(): Saved | undefined {
    try {
      return this.isEnabled ? this.save("NOT_REWINDABLE") : undefined;
    } catch {
      // With no data, a restore relinks the members. The next snapshot or save reports the error.
      return undefined;
    }
  }
}
