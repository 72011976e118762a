import { checkOptions, refuse } from "../../base/arguments.js";
import { blame } from "../../base/blame.js";
import { describe, HookworkError } from "../../base/errors.js";
import { checkBetweenSteps } from "../../snapshots/restorer.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { coreOf, type World } from "../../world/world.js";
import { LoadContext } from "../model/codec.js";
import { fieldsIn, keyOf, type Section } from "../model/image.js";
import { LOAD_OPTIONS, prepareImage, type LoadOptions, type LoadResult } from "../save.js";
import { loadImage } from "../world-image.js";
import { textOf } from "./json/decode.js";
import type { Node } from "./json/node.js";
import { buildEntities, mergedPartOf } from "./merge.js";
import { convertFields } from "./read-fields.js";
import { readScene } from "./read-scene.js";
import type { Scene, SceneEntities } from "./scene.js";

/** The options of `loadJSON`. */
export interface LoadJSONOptions extends LoadOptions {
  /**
   * Adds the scene's entities to the world, as a spawn would, and ignores its resources and state.
   */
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
 * @throws {HookworkError} `NOT_A_SAVE` or `NEWER_SAVE` for a file that it cannot read;
 * `INVALID_SCENE` for a mistake in it; and what `load` throws. Each says where, and the world is
 * then unchanged.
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
  const checkAllowedNow = (): void =>
    merge ? core.lock.check() : checkBetweenSteps(core, "loadJSON without merge");
  checkAllowedNow();
  const scene = readScene(textOf(source), core, !merge);
  const context = new LoadContext(core, ignoreUnknown);
  if (migrate !== undefined) convertFields(scene, scene.sections, context, false);
  const migrated = prepareImage(scene, options);
  const image = merge ? mergedPartOf(migrated) : migrated;
  // `migrate` may have left an iterator open.
  checkAllowedNow();
  const { restores } = core;
  const build = (): void => {
    try {
      convertFields(scene, image.sections, context, true);
      if (merge) buildEntities(image, scene.entities, context);
      else loadImage(image, context);
    } catch (error) {
      // Once the world has been replaced, an error is a callback's, and has no place in the text.
      throw core.restores === restores ? withLocation(error, scene, context) : error;
    }
  };
  if (merge) core.spawner.spawnAllOrNone(build);
  else build();
  const entities = Object.create(null) as Record<string, Entity>;
  for (const [name, entity] of scene.entities.numbers) entities[name] = entity;
  return { version: image.version, dropped: context.dropped, entities };
}

/**
 * Adds to an error the place in the text that was being loaded, and replaces the numbers of
 * entities in its message with their names. The error keeps its class and its code.
 */
function withLocation(error: unknown, scene: Scene, context: LoadContext): Error {
  const { entities, root } = scene;
  const { section, entity, core, field } = context;
  const code = error instanceof HookworkError ? error.code : undefined;
  const inState = section && scene.stateNodes.get(keyOf(section));
  const node =
    (code === "CORRUPT_SAVE" ? inState : undefined) ??
    (section && findNode(section, scene, context)) ??
    inState ??
    root.get("entities")?.get(entities.nameOf(entity) ?? NONE) ??
    root;
  if (!(error instanceof HookworkError)) return blame(error, node.location(), "INVALID_SCENE");
  let cause = code === "WORLD_FULL" ? error.message : withNames(error.message, entities);
  const isNameTaken = section !== undefined && core.registry.names.has(section.name);
  if (code === "UNKNOWN_NAME" && field === undefined && isNameTaken) {
    cause += " Here the name belongs to another kind of thing, or to something transient.";
  }
  return new HookworkError(error.code, `${node.location()}: ${cause}`);
}

/** Replaces each "entity 7" in a message with that entity's name, if it has one. */
function withNames(message: string, entities: SceneEntities): string {
  // The pattern also matches quoted text, so as to skip it: that is the user's own.
  const pattern = /"(?:[^"\\]|\\.)*"|\b(entity) (\d+)/gi;
  return message.replace(pattern, (all, word: string | undefined, number: string) => {
    const name = word === undefined ? undefined : entities.nameOf(Number(number));
    return name === undefined ? all : `${word ?? ""} ${describe(name)}`;
  });
}

/**
 * The most exact node for what a codec was loading: a value, or else its row, its entity or its
 * section.
 */
function findNode(section: Section, scene: Scene, context: LoadContext): Node | undefined {
  const { entity, field, row } = context;
  const nodesOf = (rows: object | undefined): readonly (Node | undefined)[] =>
    (rows && scene.rowNodes.get(rows)) ?? [];
  const fields = fieldsIn(section);
  const entities = (fields ?? section.sheets.get("members"))?.entities;
  const cells = nodesOf(field === undefined ? undefined : fields?.columns.get(field)?.values);
  const subject = row === undefined || field === undefined ? entity : (entities?.[row] ?? NONE);
  return (
    (row === undefined ? cells.find((cell) => cell !== undefined) : cells[row]) ??
    nodesOf(entities)[entities?.indexOf(subject) ?? -1] ??
    scene.root.get("entities")?.get(scene.entities.nameOf(subject) ?? NONE) ??
    scene.sectionNodes.get(keyOf(section)) ??
    nodesOf(entities)[0] ??
    cells[0]
  );
}
