import { refuse } from "../../../base/arguments.js";
import type { Core } from "../../../world/core.js";
import type { Entity } from "../../../world/entities/entity.js";
import { membersOf } from "../../model/rows.js";

/** A `str` column, or a function. An entity for which it has no text is named like "#7". */
export type Namer = ArrayLike<string> | ((entity: Entity) => string | undefined);

/** A different name for each living entity, in ascending numbers. */
export type Names = ReadonlyMap<Entity, string>;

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
