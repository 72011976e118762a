import { fail } from "../../base/errors.js";
import type { Core } from "../../world/core.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { entitiesIn, type Section, type Sheet, type Sheets } from "./image.js";

/** What an image is for. One for comparing may leave out the sheets that are not compared. */
export type Purpose = "save" | "compare";

/** Turns one kind of definition into sheets, and back. */
export interface Codec<Inner> {
  /** Changes nothing. Equal state must give equal sheets, apart from those that are not compared. */
  save(inner: Inner, purpose: Purpose): Sheets;
  /**
   * Adds what the sheets hold to the world, and calls no observer. Any sheet may be missing. The
   * entities in them are alive and have their components, but all else is unchecked: if something is
   * wrong it throws, and the caller puts the world back.
   */
  load(inner: Inner, sheets: Sheets, context: LoadContext): void;
}

/** What the codecs share during one load, or one merge of a scene. */
export class LoadContext {
  /** A sheet about the entities that the load adds. */
  added: Sheet | undefined = undefined;
  /** The names of what `ignoreUnknown` has left out. */
  readonly dropped: string[] = [];
  // Codecs set these four to what they are loading, so that a scene can say where an error is.
  section: Section | undefined = undefined;
  entity: Entity = NONE;
  field: string | undefined = undefined;
  row: number | undefined = undefined;

  constructor(
    readonly core: Core,
    private readonly ignoresUnknown: boolean,
  ) {}

  /** The added entities as a list. It is made on demand, since many loads never need it. */
  get entities(): Int32Array {
    return entitiesIn(this.added);
  }

  /**
   * Throws for something saved that the world does not define or, with `ignoreUnknown`, lists its
   * `name` as dropped. `what` is for the message, as in `field "z" of component "P"`.
   */
  reportUnknown(what: string, name: string): void {
    if (this.ignoresUnknown) return void this.dropped.push(name);
    fail(
      "UNKNOWN_NAME",
      `The saved data has ${what}, which this world does not define. Define it, rename or drop it ` +
        `in migrate, or pass ignoreUnknown: true.`,
    );
  }
}
