import { NONE } from "../../world/entity.js";
import { describe, fail } from "../../world/errors.js";
import { corrupt, entitiesIn } from "./codec.js";
import { keyOf, type Image } from "./image.js";

/** Checks what every codec relies on, and returns the living entities. */
export function validate({ sections }: Image, capacity: number): Int32Array {
  if (new Set(sections.map(keyOf)).size < sections.length) corrupt("it has one name twice");
  const world = sections.find(({ kind, name }) => kind === "world" && name === "");
  const living = entitiesIn((world ?? corrupt("it has no world")).sheets.get("entities"));
  for (let i = 0; i < living.length; i++) {
    if (living[i] <= (i === 0 ? NONE : living[i - 1])) corrupt("its entities do not ascend");
  }
  const highest = living.at(-1) ?? NONE;
  if (highest > capacity) {
    fail(
      "WORLD_FULL",
      `The saved data has entity ${highest}, but this world's capacity is ${capacity}. ` +
        `Load it into a larger world.`,
    );
  }
  // For a living entity, the number of the latest sheet that has listed it.
  const marks = new Int32Array(highest + 1);
  let mark = 1;
  for (let i = 0; i < living.length; i++) marks[living[i]] = mark;
  for (const { kind, name, sheets } of sections) {
    const refuse = (entity: number, fault: string): never =>
      corrupt(`${kind} ${describe(name)} has entity ${entity}${fault}`);
    for (const { entities = new Int32Array(0), columns } of sheets.values()) {
      mark++;
      for (let i = 0; i < entities.length; i++) {
        const entity = entities[i];
        if (!(marks[entity] > 0)) refuse(entity, ", which is not alive");
        if (marks[entity] === mark) refuse(entity, " twice");
        marks[entity] = mark;
      }
      for (const { type, values } of columns.values()) {
        if (type !== "entity") continue;
        for (const entity of values as Int32Array) {
          if (entity !== NONE && !(marks[entity] > 0)) refuse(entity, ", which is not alive");
        }
      }
    }
  }
  return living;
}
