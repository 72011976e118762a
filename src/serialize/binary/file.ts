/** An image as the bytes of format 1, and back. docs/save-format.md describes them. */
import { countBits } from "../../algorithms/bits.js";
import { describe } from "../../base/errors.js";
import { isDataList, MAX_DATA_DEPTH, type Data } from "../../base/plain-data.js";
import { MAX_ENTITY } from "../../world/entities/entity.js";
import type { Image, Section } from "../model/image.js";
import { bitSheetOf } from "../model/rows.js";
import { columnOf, corrupt, isNumberType, type Column, type Sheet } from "../model/sheet.js";
import { fileOf, HEADER_LENGTH, readHeader, writeHeader, type SaveBytes } from "./header.js";
import { ByteReader, ByteWriter } from "./primitives.js";

export function encodeImage(
  { version, sections }: Image,
  reuse?: Uint8Array<ArrayBuffer>,
): Uint8Array<ArrayBuffer> {
  const writer = new ByteWriter();
  writer.count(sections.length);
  for (const { kind, name, sheets } of sections) {
    writer.text(kind);
    writer.text(name);
    writer.map(sheets, (sheet) => writeSheet(writer, sheet));
  }
  const file = writer.finish(HEADER_LENGTH, reuse);
  writeHeader(file, version);
  return file;
}

/**
 * With `mayBorrow`, the numeric columns of "values" sheets may be views of `source`. That is safe
 * because a load only copies them, and any number in them is valid. The image shares nothing else
 * with `source`.
 */
export function decodeImage(source: SaveBytes, mayBorrow = true): Image {
  const file = fileOf(source);
  const version = readHeader(file);
  const reader = new ByteReader(file.subarray(HEADER_LENGTH));
  const readSection = (): Section => ({
    kind: reader.text(),
    name: reader.text(),
    sheets: reader.map((role) => readSheet(reader, mayBorrow && role === "values")),
  });
  const sections = reader.list(readSection);
  if (!reader.isDone) corrupt("it goes on after its last section");
  if (totalKeyLengthOf(sections) > MAX_KEY_LENGTH_PER_BYTE * file.length)
    corrupt("it repeats a long name");
  return { version, sections };
}

/**
 * A real save stays below this: a name belongs to at most a definition and a system, with a few
 * sheets each.
 */
const MAX_KEY_LENGTH_PER_BYTE = 64;

/**
 * The total length of the keys that will be built to look up sections and sheets. A file can repeat
 * a long name with a single byte, so without a limit a short file could ask for any amount of
 * memory.
 */
function totalKeyLengthOf(sections: readonly Section[]): number {
  let length = 0;
  for (const { kind, name, sheets } of sections) {
    length += (kind.length + name.length) * (1 + sheets.size);
    for (const role of sheets.keys()) length += role.length;
  }
  return length;
}

function writeSheet(writer: ByteWriter, sheet: Sheet): void {
  const { isCompared, rows, columns } = sheet;
  writer.byte(Number(isCompared));
  writer.count(rows);
  const hasEntities = writeEntities(writer, sheet);
  writer.map(columns, (column) => writeColumn(writer, column));
  // An empty row still takes a byte, so that a short file cannot claim billions of rows.
  if (!hasEntities && columns.size === 0) writer.array(new Uint8Array(rows));
}

function readSheet(reader: ByteReader, mayBorrow: boolean): Sheet {
  const isCompared = reader.byte() !== 0;
  const rows = reader.count();
  const { bits, entities } = readEntities(reader, rows);
  const columns = reader.map(() => readColumn(reader, rows, mayBorrow));
  if (bits !== undefined) return bitSheetOf(bits, rows, columns, isCompared);
  if (entities === undefined && columns.size === 0) reader.skip(rows);
  return { rows, entities, columns, isCompared };
}

function writeColumn(writer: ByteWriter, { type, width, values }: Column): void {
  writer.text(type);
  if (type === "str") for (const text of values) writer.text(text);
  else if (type === "data") for (const data of values) writeData(writer, data);
  else {
    writer.count(width);
    writer.array(values);
  }
}

function readColumn(reader: ByteReader, rows: number, mayBorrow: boolean): Column {
  const type = reader.text();
  if (type === "str")
    return columnOf(
      "str",
      reader.list(() => reader.text(), rows),
    );
  if (type === "data")
    return columnOf(
      "data",
      reader.list(() => readData(reader), rows),
    );
  if (!isNumberType(type)) corrupt(`it has a column of the type ${describe(type)}`);
  const width = reader.count();
  if (width === 0) corrupt("it has a column with no width");
  return { type, width, values: reader.array(type, rows * width, mayBorrow && type !== "entity") };
}

// The three forms in which a sheet's entities are written.
const NO_ENTITIES = 0;
const LISTED = 1;
const BITSET = 2;

/**
 * Writes a sheet's entities, as a bitset if it has one that is shorter. Returns whether it has any.
 */
function writeEntities(writer: ByteWriter, sheet: Sheet): boolean {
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

function readEntities(reader: ByteReader, rows: number): Partial<Pick<Sheet, "bits" | "entities">> {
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

// Plain data is a tag, and then whatever that tag needs. The first four tags are these values.
const CONSTANTS: readonly Data[] = [undefined, null, false, true];
const COUNT = 4;
const DOUBLE = 5;
const BIGINT = 6;
const TEXT = 7;
const LIST = 8;
const OBJECT = 9;

function writeData(writer: ByteWriter, data: Data): void {
  writer.byte(tagOf(data));
  if (typeof data === "number") {
    if (isCount(data)) writer.count(data);
    else writer.double(data);
  } else if (typeof data === "bigint") writer.text(data.toString(16));
  else if (typeof data === "string") writer.text(data);
  else if (isDataList(data)) {
    writer.count(data.length);
    for (const item of data) writeData(writer, item);
  } else if (typeof data === "object" && data !== null) {
    const keys = Object.keys(data);
    writer.count(keys.length);
    for (const key of keys) {
      writer.text(key);
      writeData(writer, data[key]);
    }
  }
}

function readData(reader: ByteReader, depth = 0): Data {
  const tag = reader.byte();
  if (tag < CONSTANTS.length) return CONSTANTS[tag];
  if (tag === COUNT) return reader.count();
  if (tag === DOUBLE) return reader.double();
  if (tag === BIGINT) return reader.bigInteger();
  if (tag === TEXT) return reader.text();
  if (tag > OBJECT) corrupt(`it has data with the tag ${tag}`);
  if (depth === MAX_DATA_DEPTH) corrupt(`it has data over ${MAX_DATA_DEPTH} deep`);
  const readItem = (): Data => readData(reader, depth + 1);
  if (tag === LIST) return reader.list(readItem);
  return Object.fromEntries(reader.list(() => [reader.text(), readItem()] as const));
}

const isCount = (value: number): boolean => Object.is(value, value >>> 0);

function tagOf(data: Data): number {
  if (typeof data === "number") return isCount(data) ? COUNT : DOUBLE;
  if (typeof data === "bigint") return BIGINT;
  if (typeof data === "string") return TEXT;
  if (typeof data !== "object" || data === null) return CONSTANTS.indexOf(data);
  return isDataList(data) ? LIST : OBJECT;
}
