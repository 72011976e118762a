import { checkOptions, refuse } from "../base/arguments.js";
import { checkAtRest } from "../snapshots/restorer.js";
import { coreOf, type World } from "../world/world.js";
import { decodeImage, encodeImage } from "./binary/file.js";
import { isSaveBytes, type SaveBytes } from "./binary/header.js";
import { replaceWith } from "./world-image.js";
import { Loading } from "./model/codec.js";
import { imageOf } from "./model/describe.js";
import {
  checkVersion,
  LOAD_OPTIONS,
  prepareImage,
  type LoadOptions,
  type LoadResult,
} from "./saves/options.js";

/** The options of `save`. */
export interface SaveOptions {
  /** The game's own version, a whole number that `migrate` is told. 0 by default. */
  readonly version?: number | undefined;
  /** Memory to overwrite. If the save fits, the result is a view of its start, and else a new array. */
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
  checkAtRest(core, "save");
  return encodeImage(imageOf(core, "save", version), reuse);
}

/**
 * Replaces a world's contents with a save. It runs `dispose` for every component, and then the
 * `onRestore` observers, but no others. O(the old state and the new).
 * @throws {HookworkError} `NOT_A_SAVE`, `CORRUPT_SAVE` or `NEWER_SAVE` for a file that it cannot read;
 * `UNKNOWN_NAME`, `INVALID_VALUE` or `WORLD_FULL` for one that this world cannot hold; and
 * `REENTRANT_CALL` in a step or walk. The world is then unchanged.
 */
export function load(world: World, bytes: SaveBytes, options: LoadOptions = {}): LoadResult {
  const core = coreOf(world);
  checkOptions("load", options, LOAD_OPTIONS);
  checkAtRest(core, "load");
  // `migrate` may overwrite the bytes, as by a save that reuses them.
  const image = prepareImage(decodeImage(bytes, options.migrate === undefined), options);
  // `migrate` may have left an iterator open.
  checkAtRest(core, "load");
  const loading = new Loading(core, options.ignoreUnknown ?? false);
  replaceWith(image, loading);
  return { version: image.version, dropped: loading.dropped };
}
