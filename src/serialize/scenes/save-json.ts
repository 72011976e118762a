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

/** A `str` column, or a function. An entity for which it has no text is named like "#7". */
export type Namer = ArrayLike<string> | ((entity: Entity) => string | undefined);

/** Of those that want one name, the lowest gets it, and the others have their numbers appended. */
export function namesOf(core: Core, namer: Namer | undefined): Names {
  const wishOf = wishesOf(core, namer);
  const names = new Map<Entity, string>();
  const owners = new Map<string, Entity>();
  for (const entity of membersOf(core.living)) {
    const wish = wishOf(entity) ?? "";
    if (typeof wish !== "string") refuse(`The name of entity ${entity}`, "a string", wish);
    names.set(entity, wish);
    if (wish !== "" && !owners.has(wish)) owners.set(wish, entity);
  }
  for (const [entity, wish] of names) {
    if (owners.get(wish) === entity) continue;
    let name = `${wish}#${entity}`;
    while (owners.has(name)) name += `#${entity}`;
    names.set(entity, name);
  }
  return names;
}

function wishesOf(core: Core, namer: Namer | undefined): (entity: Entity) => unknown {
  if (namer === undefined) return () => "";
  if (typeof namer === "function") return (entity) => core.lock.run(namer, entity);
  const home = core.components.byColumn.get(namer);
  if (home?.field.traits.column !== "string") {
    refuse(
      "The names option",
      "a function, or a str column of this world such as Name.text",
      namer,
    );
  }
  return (entity) => (home.store.membership.has(entity) ? namer[entity] : "");
}
