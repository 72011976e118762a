/**
 * `save` and `load`: a world goes to an image and then to bytes, and back. Scenes share the
 * options.
 */
import { checkOptions, checkPlainFunction, checkRange, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { checkBetweenSteps } from "../snapshots/restorer.js";
import { coreOf, type World } from "../world/world.js";
import { decodeImage, encodeImage } from "./binary/file.js";
import { isSaveBytes, type SaveBytes } from "./binary/header.js";
import { draftOf, Migration, type SavedData } from "./migration.js";
import { LoadContext } from "./model/codec.js";
import type { Image } from "./model/image.js";
import { imageOf, loadImage } from "./world-image.js";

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

/**
 * Checks the load options and the game's version, and returns the image as `migrate` has left it.
 */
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

/** The options of `save`. */
export interface SaveOptions {
  /** The game's own version, a whole number that `migrate` is told. 0 by default. */
  readonly version?: number | undefined;
  /**
   * Memory to overwrite. If the save fits, the result is a view of its start. Otherwise it is a new
   * array.
   */
  readonly reuse?: Uint8Array<ArrayBuffer> | undefined;
}

/**
 * All of a world's state as bytes, for any world with the same names to load. O(that state).
 * @throws {HookworkError} `NOT_SAVEABLE` for state that it cannot write, `INVALID_VALUE` for a bad
 * direct write to a column, and `REENTRANT_CALL` in a step or walk.
 */
export function save(world: World, options: SaveOptions = {}): Uint8Array<ArrayBuffer> {
  const core = coreOf(world);
  checkOptions("save", options, ["version", "reuse"]);
  const { version = 0, reuse } = options;
  checkVersion(version);
  if (reuse !== undefined && !(isSaveBytes(reuse) && ArrayBuffer.isView(reuse))) {
    refuse("The reuse option of save", "a Uint8Array", reuse);
  }
  checkBetweenSteps(core, "save");
  return encodeImage(imageOf(core, "save", version), reuse);
}

/**
 * Replaces a world's contents with a save. It runs `dispose` for every component, and then the
 * `onRestore` observers, but no others. O(the old state and the new).
 * @throws {HookworkError} `NOT_A_SAVE`, `CORRUPT_SAVE` or `NEWER_SAVE` for a file that it cannot
 * read; `UNKNOWN_NAME`, `INVALID_VALUE` or `WORLD_FULL` for one that this world cannot hold; and
 * `REENTRANT_CALL` in a step or walk. The world is then unchanged.
 */
export function load(world: World, bytes: SaveBytes, options: LoadOptions = {}): LoadResult {
  const core = coreOf(world);
  checkOptions("load", options, LOAD_OPTIONS);
  checkBetweenSteps(core, "load");
  // The image may borrow the bytes only if there is no `migrate`, which could overwrite them.
  const image = prepareImage(decodeImage(bytes, options.migrate === undefined), options);
  // `migrate` may have left an iterator open.
  checkBetweenSteps(core, "load");
  const context = new LoadContext(core, options.ignoreUnknown ?? false);
  loadImage(image, context);
  return { version: image.version, dropped: context.dropped };
}
