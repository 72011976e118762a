import { fail } from "../../base/errors.js";
import type { Definition } from "../../base/registry.js";
import type { Core } from "../../world/core.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { keyOf, labelOf, validate, type Image, type Section } from "./image.js";
import { entitiesIn, type Sheet, type Sheets } from "./sheet.js";

/** What an image is for. One for comparing may leave out the sheets that are not compared. */
export type Purpose = "save" | "compare";

/** Turns one kind of definition into sheets, and back. */
export interface Codec<Inner> {
  /**
   * Returns the sheets by role, of which those with no rows are left out of the image. It changes
   * nothing. Equal state must give equal sheets, apart from those that are not compared.
   */
  save(inner: Inner, purpose: Purpose): Record<string, Sheet>;
  /**
   * Adds what the sheets hold to the world, and calls no observer. Any sheet may be missing. The
   * entities in them are alive and have their components, but all else is unchecked: if something
   * is wrong it throws, and the caller puts the world back.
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
   * Validates an image, and takes its entities as `added`. It reports the sections that are not
   * among `definitions`, unless they hold only history.
   */
  begin(image: Image, capacity: number, definitions: readonly Definition[]): void {
    this.added = validate(image, capacity);
    const known = new Set(definitions.map(keyOf));
    for (const section of image.sections) {
      const hasState = [...section.sheets.values()].some((sheet) => sheet.isCompared);
      if (!hasState || known.has(keyOf(section))) continue;
      this.section = section;
      this.reportUnknown(labelOf(section), section.name);
    }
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
