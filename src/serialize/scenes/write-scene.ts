/** Writes the part of a scene that people read. */
import { entitiesIn, numbersIn } from "../model/codec.js";
import type { Section, Sheet } from "../model/image.js";
import { READABLE } from "./format.js";
import { Block, type Json } from "./json/print.js";
import { namesIn, rowToJson } from "./writing/cells.js";
import type { Names } from "./writing/names.js";

/** The blocks of a scene by key. Only "entities" is there when it is empty. */
export function writeReadable(sections: readonly Section[], names: Names): Map<string, Block> {
  const entities = new Map(Array.from(names.values(), (name) => [name, new Block()]));
  const blocks = new Map([["entities", new Block(entities)]]);
  for (const [kind, { key, roles }] of READABLE) {
    for (const { name, sheets } of sections.filter((section) => section.kind === kind)) {
      const [main, data] = roles.map((role) => sheets.get(role));
      if (main === undefined) continue;
      if (kind === "component") {
        namesIn(entitiesIn(main), names).forEach((holder, row) => {
          entities.get(holder)?.set(name, rowToJson(main, row, names));
        });
      } else
        blocks.set(
          key,
          (blocks.get(key) ?? new Block()).set(name, partOf(kind, main, data, names)),
        );
    }
  }
  return blocks;
}

function partOf(kind: string, main: Sheet, data: Sheet | undefined, names: Names): Json {
  if (kind === "container") return namesIn(entitiesIn(main), names);
  if (kind === "relation") return membersByTarget(main, names);
  if (kind === "resource") return rowToJson(main, 0, names);
  return Array.from({ length: main.rows }, (_, row) => {
    const edge = rowToJson(main, row, names);
    return data === undefined ? edge : edge.set("data", rowToJson(data, row, names));
  });
}

function membersByTarget(sheet: Sheet, names: Names): Block {
  const targets = namesIn(numbersIn(sheet, "target", "entity"), names);
  const lists = new Map(targets.map((target): [string, string[]] => [target, []]));
  namesIn(entitiesIn(sheet), names).forEach((member, row) => lists.get(targets[row])?.push(member));
  return new Block(lists);
}
