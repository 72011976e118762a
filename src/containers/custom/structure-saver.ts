import { fail } from "../../base/errors.js";
import { copyData, type Data } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import type { ContainerMembership } from "../common/context.js";
import type { StructureCaller } from "./custom-structure.js";

/** What a structure's `save` returned. It is boxed, since `undefined` is data too. */
interface Saved {
  readonly data: Data;
}

/** Keeps and puts back the state of a user's structure, if that has `save` and `load`. */
export class StructureSaver {
  /** Whether `save` and `load` are used. */
  readonly isEnabled: boolean;
  /** What the structure held when it was new, unless its `save` failed. */
  readonly initial: Saved | undefined;
  /** What the snapshot that is being taken will keep. */
  private prepared: Saved | undefined = undefined;
  /** What the restore in progress has yet to load. */
  private owed: Saved | undefined = undefined;

  constructor(
    private readonly membership: ContainerMembership,
    private readonly caller: StructureCaller,
    private readonly isRebuilt: boolean,
  ) {
    this.isEnabled = !isRebuilt && caller.structure.save !== undefined;
    this.initial = this.tryToSave();
  }

  /** A copy of the structure's state, or nothing if it is rebuilt. Throws `code` if it can be neither. */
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

  /** Gives the structure a copy of its own. What its `load` throws is kept by the guard. */
  load({ data }: Saved): void {
    this.caller.load(copyData(data, this.membership.label, "CORRUPT_SAVE"));
  }

  /** Does the part of a snapshot that can fail. */
  prepare(): void {
    this.prepared = this.save("NOT_REWINDABLE");
  }

  /** Returns whether the stream has the structure's state. */
  transferState(stream: StateStream): boolean {
    if (stream.isRestoring)
      return (this.owed = stream.reference<Saved | undefined>(undefined)) !== undefined;
    // A load records the world too, so as to undo itself, and that may not fail.
    const saved = this.membership.core.isTakingSnapshot ? this.prepared : this.tryToSave();
    this.prepared = undefined;
    return stream.reference(saved) !== undefined;
  }

  finishRestore(): void {
    if (this.owed !== undefined) this.load(this.owed);
    this.owed = undefined;
  }

  reset(): void {
    if (this.initial !== undefined) this.load(this.initial);
  }

  private tryToSave(): Saved | undefined {
    try {
      return this.isEnabled ? this.save("NOT_REWINDABLE") : undefined;
    } catch {
      // The members can still be linked again, and the next snapshot or save reports the error.
      return undefined;
    }
  }
}
