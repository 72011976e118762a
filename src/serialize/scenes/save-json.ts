import { checkOptions, refuse } from "../../base/arguments.js";
import { checkBetweenSteps } from "../../snapshots/restorer.js";
import type { Core } from "../../world/core.js";
import type { Entity } from "../../world/entities/entity.js";
import { coreOf, type World } from "../../world/world.js";
import { membersOf } from "../model/rows.js";
import { checkVersion } from "../save.js";
import { definitionsOf, imageOf } from "../world-image.js";
import { checkKeys } from "./check-keys.js";
import { FORMAT, EDITABLE_KINDS } from "./format.js";
import { Block, print } from "./json/print.js";
import { writeEditable, writeState, type Names } from "./write-scene.js";

/** The options of `saveJSON`. */
export interface SaveJSONOptions {
  /** The game's own version, a whole number that `migrate` is told. 0 by default. */
  readonly version?: number | undefined;
  /**
   * A `str` column or a function that names entities. One with no name gets its number, as in "#7".
   */
  readonly names?: ArrayLike<string> | ((entity: Entity) => string | undefined) | undefined;
  /**
   * False leaves out what only an exact continuation needs: numbers, the clock, events and so on.
   */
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
  checkBetweenSteps(core, "saveJSON");
  const names = namesOf(core, options.names);
  const definitions = definitionsOf(core).filter(({ kind }) => state || EDITABLE_KINDS.has(kind));
  const { sections } = imageOf(core, "save", version, definitions);
  checkKeys(definitions, sections, state);
  const blocks = writeEditable(sections, names);
  const scene = new Block([["hookwork", FORMAT], ["version", version], ...blocks]);
  if (state) scene.set("state", writeState(sections, names, blocks));
  return print(scene);
}

/**
 * Gives each entity a name of its own. If several have the same name, the lowest keeps it and the
 * others have their numbers appended, as in "tank#7". One that has no name is called "#7".
 */
function namesOf(core: Core, namer: SaveJSONOptions["names"]): Names {
  const preferredNameOf = nameReaderOf(core, namer);
  const names = new Map<Entity, string>();
  const owners = new Map<string, Entity>();
  for (const entity of membersOf(core.living)) {
    const preferred = preferredNameOf(entity) ?? "";
    if (typeof preferred !== "string")
      refuse(`The name of entity ${entity}`, "a string", preferred);
    names.set(entity, preferred);
    if (preferred !== "" && !owners.has(preferred)) owners.set(preferred, entity);
  }
  for (const [entity, preferred] of names) {
    if (owners.get(preferred) === entity) continue;
    let name = `${preferred}#${entity}`;
    while (owners.has(name)) name += `#${entity}`;
    names.set(entity, name);
  }
  return names;
}

/** Turns any form of the `names` option into a function. */
function nameReaderOf(core: Core, namer: SaveJSONOptions["names"]): (entity: Entity) => unknown {
  if (namer === undefined) return () => "";
  if (typeof namer === "function") return (entity) => core.lock.run(namer, entity);
  const owner = core.components.byColumn.get(namer);
  if (owner?.field.traits.column !== "string") {
    const expected = "a function, or a str column of this world such as Name.text";
    refuse("The names option", expected, namer);
  }
  return (entity) => (owner.store.membership.has(entity) ? namer[entity] : "");
}
