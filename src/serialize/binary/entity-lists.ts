/** Whom the rows of a sheet are about, as bytes. */
import { countBits } from "../../algorithms/bits.js";
import { MAX_ENTITY } from "../../world/entities/entity.js";
import { corrupt } from "../model/codec.js";
import type { Sheet } from "../model/image.js";
import type { Reader } from "./primitives.js";
import type { Writer } from "./writer.js";

const NO_ENTITIES = 0;
const LISTED = 1;
const BITSET = 2;

/** Says whether the sheet has any. */
export function writeEntities(writer: Writer, sheet: Sheet): boolean {
  const { bits } = sheet;
  if (bits !== undefined && bits.length < sheet.rows) {
    writer.byte(BITSET);
    writer.count(bits.length);
    writer.array(bits);
    return true;
  }
  const { entities } = sheet;
  writer.byte(entities === undefined ? NO_ENTITIES : LISTED);
  if (entities !== undefined) writer.array(entities);
  return entities !== undefined;
}

export function readEntities(
  reader: Reader,
  rows: number,
): Partial<Pick<Sheet, "bits" | "entities">> {
  const form = reader.byte();
  if (form === NO_ENTITIES) return {};
  if (form === LISTED) return { entities: reader.array("entity", rows) };
  if (form !== BITSET) corrupt(`it lists entities in the form ${form}`);
  const bits = reader.array("i32", reader.count());
  if (32 * bits.length > MAX_ENTITY + 1) corrupt("it has more entities than a world can");
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += countBits(bits[i]);
  return count === rows ? { bits } : corrupt(`a sheet has ${rows} rows for ${count} entities`);
}
