import { fail } from "../../base/errors.js";
import type { Core } from "../../world/core.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { entitiesIn, type Section, type Sheet, type Sheets } from "./image.js";

/** An image for comparing may leave out the sheets that are not compared. */
export type Purpose = "save" | "compare";

/** Turns one kind of definition into sheets, and back. */
export interface Codec<Inner> {
  /** Equal state gives equal sheets, but for those that are not compared. It changes nothing. */
  save(inner: Inner, purpose: Purpose): Sheets;
  /**
   * Adds what the sheets hold, of which any may be missing, and calls no observer. Their entities
   * are alive, and have their components. Anything else in them may be wrong: it then throws, and
   * the caller puts the world back.
   */
  load(inner: Inner, sheets: Sheets, context: LoadContext): void;
}

/** One load in progress. */
export class LoadContext {
  /** The entities that it adds. */
  added: Sheet | undefined = undefined;
  /** The names of what it has left out because the world does not define it. */
  readonly dropped: string[] = [];
  // Where it has come to, as far as codecs say, so that a scene can place a mistake in its text.
  section: Section | undefined = undefined;
  entity: Entity = NONE;
  field: string | undefined = undefined;
  row: number | undefined = undefined;

  constructor(
    readonly core: Core,
    private readonly ignoresUnknown: boolean,
  ) {}

  /** `added` as a list, which many loads never need. */
  get entities(): Int32Array {
    return entitiesIn(this.added);
  }

  /** Reports something saved that the world does not define, as in `field "z" of component "P"`. */
  reportUnknown(what: string, name: string): void {
    if (this.ignoresUnknown) return void this.dropped.push(name);
    fail(
      "UNKNOWN_NAME",
      `The saved data has ${what}, which this world does not define. Define it, rename or drop it ` +
        `in migrate, or pass ignoreUnknown: true.`,
    );
  }
}
