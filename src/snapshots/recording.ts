import type { DeferredError } from "../base/errors.js";
import type { StateHolder } from "../base/state-stream.js";
import type { Core } from "../world/core.js";
import { placeObjects, type ObjectColumns } from "./objects.js";
import type { Region } from "./region.js";
import { Track } from "./track.js";

/** The state of a world's holders, copied as it lies. Objects are kept by reference. */
export class Recording {
  private readonly tracks: Track[] = [];
  /** How many holders there were. */
  private count = 0;

  constructor(
    readonly core: Core,
    private readonly takesTransients: boolean,
  ) {}

  get byteLength(): number {
    return this.tracks.reduce((sum, track) => sum + track.byteLength, 0);
  }

  record(): void {
    const { holders } = this.core.registry;
    for (let i = this.count; i < holders.length; i++) this.tracks.push(new Track(holders[i]));
    this.count = holders.length;
    this.run(false);
  }

  /**
   * Puts the state back, and resets the holders that it has nothing of. It calls no observer, and
   * leaves what a factory throws in `errors`.
   */
  play(objects?: ObjectColumns, errors?: DeferredError): void {
    const { holders } = this.core.registry;
    for (let i = holders.length - 1; i >= 0; i--) {
      try {
        if (!this.covers(i)) holders[i].reset();
      } catch (error) {
        errors?.keep(error);
      }
    }
    this.run(true);
    if (objects !== undefined) placeObjects(this.core, objects);
    this.core.journal.invalidate();
    for (let i = 0; i < holders.length; i++) holders[i].finishRestore?.();
  }

  /** The copy of an array that `holder` names, unless that holder was left out. */
  regionOf(holder: StateHolder, array: Int32Array): Region | undefined {
    const index = this.core.registry.holders.indexOf(holder);
    return this.covers(index) ? this.tracks[index].regionOf(array) : undefined;
  }

  private covers(index: number): boolean {
    return (
      index < this.count && (this.takesTransients || this.tracks[index].holder.isTransient !== true)
    );
  }

  private run(isRestoring: boolean): void {
    const rows = this.core.entities.highest + 1;
    this.core.signatures.transfers++;
    // The first holder has the signatures, which must know what the others have carried.
    for (let i = 1; i < this.count; i++) if (this.covers(i)) this.tracks[i].run(rows, isRestoring);
    this.tracks[0].run(rows, isRestoring);
  }
}
