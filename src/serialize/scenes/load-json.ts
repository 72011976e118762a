import { checkOptions, refuse } from "../../base/arguments.js";
import { checkAtRest } from "../../snapshots/restorer.js";
import type { Entity } from "../../world/entities/entity.js";
import { coreOf, type World } from "../../world/world.js";
import { replaceWith } from "../world-image.js";
import { Loading } from "../model/codec.js";
import { LOAD_OPTIONS, prepareImage, type LoadOptions, type LoadResult } from "../saves/options.js";
import { textOf } from "./json/decode.js";
import { buildEntities, mergedPartOf } from "./merge.js";
import { typeFields } from "./read-fields.js";
import { locate } from "./reading/locate.js";
import { readScene } from "./reading/read.js";

/** The options of `loadJSON`. */
export interface LoadJSONOptions extends LoadOptions {
  /** Adds the scene's entities to the world, as a spawn would, and ignores its resources and state. */
  readonly merge?: boolean | undefined;
}

/** What `loadJSON` tells of the scene that it has read. */
export interface LoadJSONResult extends LoadResult {
  /** The scene's entities by name. It has no prototype. */
  readonly entities: Readonly<Record<string, Entity>>;
}

/**
 * Replaces a world's contents with a scene, as `load` does, or merges the scene in. Bytes may be
 * UTF-8 or UTF-16. A merge is O(the scene), and may be made in a system.
 * @throws {HookworkError} `NOT_A_SAVE` or `NEWER_SAVE` for a file that it cannot read; `INVALID_SCENE`
 * for a mistake in it; and what `load` throws. Each says where, and the world is then unchanged.
 */
export function loadJSON(
  world: World,
  source: string | ArrayBufferView | ArrayBuffer,
  options: LoadJSONOptions = {},
): LoadJSONResult {
  const core = coreOf(world);
  checkOptions("loadJSON", options, [...LOAD_OPTIONS, "merge"]);
  const { merge = false, migrate, ignoreUnknown = false } = options;
  if (typeof merge !== "boolean") refuse("The merge option", "a boolean", merge);
  const checkMoment = (): void =>
    merge ? core.lock.check() : checkAtRest(core, "loadJSON without merge");
  checkMoment();
  const scene = readScene(textOf(source), core, !merge);
  const loading = new Loading(core, ignoreUnknown);
  if (migrate !== undefined) typeFields(scene, scene.sections, loading, false);
  const migrated = prepareImage(scene, options);
  const image = merge ? mergedPartOf(migrated) : migrated;
  // `migrate` may have left an iterator open.
  checkMoment();
  const { restores } = core;
  const build = (): void => {
    try {
      typeFields(scene, image.sections, loading, true);
      if (merge) buildEntities(image, scene.cast, loading);
      else replaceWith(image, loading);
    } catch (error) {
      // Once the world has been replaced, an error is that of a dispose or an observer.
      throw core.restores === restores ? locate(error, scene, loading) : error;
    }
  };
  if (merge) core.spawner.spawnBatch(build);
  else build();
  const entities = Object.create(null) as Record<string, Entity>;
  for (const [name, entity] of scene.cast.numbers) entities[name] = entity;
  return { version: image.version, dropped: loading.dropped, entities };
}
