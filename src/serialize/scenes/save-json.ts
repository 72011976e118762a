import { checkOptions, refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";
import { coreOf, type World } from "../../world/world.js";
import { definitionsOf } from "../codecs/index.js";
import { imageOf } from "../model/describe.js";
import { checkVersion } from "../saves/options.js";
import { checkAtRest } from "../../snapshots/restorer.js";
import { FORMAT, READABLE } from "./format.js";
import { Block, print } from "./json/print.js";
import { checkKeys } from "./check-keys.js";
import { namesOf } from "./writing/names.js";
import { writeReadable } from "./write-scene.js";
import { writeState } from "./writing/state.js";

/** The options of `saveJSON`. */
export interface SaveJSONOptions {
  /** The game's own version, a whole number that `migrate` is told. 0 by default. */
  readonly version?: number | undefined;
  /** A `str` column or a function that names entities. Any that it does not is named like "#7". */
  readonly names?: ArrayLike<string> | ((entity: Entity) => string | undefined) | undefined;
  /** False leaves out what only an exact continuation needs: numbers, the clock, events and so on. */
  readonly state?: boolean | undefined;
}

/**
 * A world as a scene: JSON text to read and edit, in which entities have names. O(its state).
 * @throws {HookworkError} `NOT_SAVEABLE` for state that it cannot write, `INVALID_VALUE` for a bad
 * direct write to a column, and `REENTRANT_CALL` in a step or walk.
 */
export function saveJSON(world: World, options: SaveJSONOptions = {}): string {
  const core = coreOf(world);
  checkOptions("saveJSON", options, ["version", "names", "state"]);
  const { version = 0, state = true } = options;
  checkVersion(version);
  if (typeof state !== "boolean") refuse("The state option", "a boolean", state);
  checkAtRest(core, "saveJSON");
  const names = namesOf(core, options.names);
  const definitions = definitionsOf(core).filter(({ kind }) => state || READABLE.has(kind));
  const { sections } = imageOf(core, "save", version, definitions);
  checkKeys(definitions, sections, state);
  const blocks = writeReadable(sections, names);
  const scene = new Block([["hookwork", FORMAT], ["version", version], ...blocks]);
  if (state) scene.set("state", writeState(sections, names, blocks));
  return print(scene);
}
