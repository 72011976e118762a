/** Whom the rows of a sheet are about, as bytes. */
import { countBits, createBits, listBits } from "../../../links/bits.js";
import { corrupt } from "../../images/codec.js";
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

const NO_ENTITIES = 0;
const LISTED = 1;
const BITSET = 2;

export function writeEntities(writer: Writer, entities: Int32Array | undefined): void {
  if (entities === undefined) return writer.byte(NO_ENTITIES);
  const bits = bitsOf(entities);
  writer.byte(bits === undefined ? LISTED : BITSET);
  if (bits !== undefined) writer.count(bits.length);
  writer.array(bits ?? entities);
}

export function readEntities(reader: Reader, rows: number): Int32Array | undefined {
  const form = reader.byte();
  if (form === NO_ENTITIES) return undefined;
  if (form === LISTED) return reader.array("entity", rows);
  if (form !== BITSET) corrupt(`it lists entities in the form ${form}`);
  const bits = reader.array("i32", reader.count());
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += countBits(bits[i]);
  if (count !== rows) corrupt(`a sheet has ${rows} rows for ${count} entities`);
  return listBits(bits, count);
}

/** The entities as a bitset, if they ascend and that is shorter. */
function bitsOf(entities: Int32Array): Int32Array | undefined {
  const last = entities.at(-1) ?? 0;
  if (last >>> 5 >= entities.length - 1) return undefined;
  const bits = createBits(last);
  for (let i = 0, previous = -1, word = 0; i < entities.length; i++) {
    const entity = entities[i];
    if (entity <= previous || entity > last) return undefined;
    if (entity >> 5 !== previous >> 5) word = 0;
    bits[entity >> 5] = word |= 1 << entity;
    previous = entity;
  }
  return bits;
}
