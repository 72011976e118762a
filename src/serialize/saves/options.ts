import { checkPlainFunction, checkRange, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { Image } from "../model/image.js";
import { draftOf, Migration } from "../migration.js";
import type { SavedData } from "./saved-data.js";

/** The options of `load`. */
export interface LoadOptions {
  /** The game's own version. A save with a higher one is refused. By default none is. */
  readonly version?: number | undefined;
  /** Edits the saved data before the world is touched. It runs for a save of any version. */
  readonly migrate?: ((saved: SavedData) => unknown) | undefined;
  /** Drops whatever this world does not define, instead of throwing `UNKNOWN_NAME`. */
  readonly ignoreUnknown?: boolean | undefined;
}

export const LOAD_OPTIONS: readonly string[] = ["version", "migrate", "ignoreUnknown"];

/** What `load` tells of the save that it has read. */
export interface LoadResult {
  /** The game's version when it saved. */
  readonly version: number;
  /** The names of what `ignoreUnknown` dropped, such as `"Hunger"` and `"Health.shield"`. */
  readonly dropped: readonly string[];
}

const MAX_VERSION = 2 ** 32 - 1;
const AWAIT_FIRST = "Make it plain, and await what it needs before loading.";

export function checkVersion(version: number): void {
  checkRange("The version option", version, 0, MAX_VERSION);
}

/** Checks the values of the options and the game's version, and gives the image as migrated. */
export function prepareImage(image: Image, options: LoadOptions): Image {
  const { version = MAX_VERSION, migrate, ignoreUnknown = false } = options;
  checkVersion(version);
  if (migrate !== undefined) checkPlainFunction("The migrate option", migrate, AWAIT_FIRST);
  if (typeof ignoreUnknown !== "boolean") {
    refuse("The ignoreUnknown option", "a boolean", ignoreUnknown);
  }
  if (image.version > version) {
    fail(
      "NEWER_SAVE",
      `This was saved by version ${image.version} of the game, and this is version ${version}. ` +
        `Update the game.`,
    );
  }
  if (migrate === undefined) return image;
  const draft = draftOf(image);
  if (migrate(new Migration(draft)) instanceof Promise) {
    fail("INVALID_ARGUMENT", `migrate must not be async. ${AWAIT_FIRST}`);
  }
  return { ...draft };
}
