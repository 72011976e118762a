/**
 * An image is a world's logical state as named tables. It does not depend on the layout of links,
 * the capacity or the order of definition. Checksums, saves and scenes are all made from one.
 *
 * An image has a section for each definition. A section has sheets, which are known by their roles,
 * and a sheet is a table of columns. docs/save-format.md lists every role and column.
 */
import { bitsOf, hasBit, lastBit } from "../../algorithms/bits.js";
import { describe, fail } from "../../base/errors.js";
import { NONE } from "../../world/entities/entity.js";
import { corrupt, entitiesIn, type Sheet, type Sheets } from "./sheet.js";

/** The state of one definition. It has no sheets if the definition has nothing to save. */
export interface Section {
  readonly kind: string;
  readonly name: string;
  readonly sheets: Sheets;
}

export interface Image {
  /** The game's own version. */
  readonly version: number;
  readonly sections: Section[];
}

/** A string that identifies a definition, and is the same for its section. */
export const keyOf = ({ kind, name }: { kind: string; name: string }): string => `${kind}\0${name}`;

export const sectionsByKey = ({ sections }: Image): Map<string, Section> =>
  new Map(sections.map((section) => [keyOf(section), section]));

/** How messages name a section, as in `component "Position"`. */
export const labelOf = ({ kind, name }: Section): string => `${kind} ${describe(name)}`;

/** The sheet of a section whose columns are fields, if it has one. */
export const fieldsIn = ({ sheets }: Section): Sheet | undefined =>
  sheets.get("values") ?? sheets.get("data");

/**
 * Checks what every codec relies on: that each entity in an image is alive, and that no sheet lists
 * one twice. Returns the sheet of the living entities, if there are any.
 */
export function validate(image: Image, capacity: number): Sheet | undefined {
  const { sections } = image;
  if (sectionsByKey(image).size < sections.length) corrupt("it has one name twice");
  const world = sections.find(({ kind, name }) => kind === "world" && name === "");
  const living = (world ?? corrupt("it has no world")).sheets.get("entities");
  const alive = checkLiving(living, capacity);
  // For a living entity, the number of the latest sheet that has listed it.
  let marks: Int32Array | undefined;
  let mark = 0;
  for (const section of sections) {
    const refuse = (entity: number, fault: string): never =>
      corrupt(`${labelOf(section)} has entity ${entity}${fault}`);
    for (const sheet of section.sheets.values()) {
      const entities = isSubset(sheet.bits, alive) ? undefined : sheet.entities;
      mark++;
      for (let i = 0; entities !== undefined && i < entities.length; i++) {
        const entity = entities[i];
        marks ??= new Int32Array(32 * alive.length);
        if (!hasBit(alive, entity)) refuse(entity, ", which is not alive");
        if (marks[entity] === mark) refuse(entity, " twice");
        marks[entity] = mark;
      }
      for (const { type, values } of sheet.columns.values()) {
        if (type !== "entity") continue;
        for (const entity of values as Int32Array) {
          if (entity !== NONE && !hasBit(alive, entity)) refuse(entity, ", which is not alive");
        }
      }
    }
  }
  return living;
}

/**
 * Checks that the living entities ascend from 1 and fit the world, and returns them as a bitset.
 */
function checkLiving(sheet: Sheet | undefined, capacity: number): Int32Array {
  const bits = sheet?.bits;
  const listed = entitiesIn(bits === undefined ? sheet : undefined);
  const isDisordered = listed.some((entity, i) => entity <= (i === 0 ? NONE : listed[i - 1]));
  if (isDisordered || (bits !== undefined && hasBit(bits, NONE))) {
    corrupt("its entities do not ascend from 1");
  }
  const highest = bits === undefined ? (listed.at(-1) ?? NONE) : lastBit(bits);
  if (highest <= capacity) return bits ?? bitsOf(listed);
  fail(
    "WORLD_FULL",
    `The saved data has entity ${highest}, but this world's capacity is ${capacity}. ` +
      `Load it into a larger world.`,
  );
}

function isSubset(bits: Int32Array | undefined, alive: Int32Array): boolean {
  if (bits === undefined || bits.length > alive.length) return false;
  for (let i = 0; i < bits.length; i++) if ((bits[i] & ~alive[i]) !== 0) return false;
  return true;
}
