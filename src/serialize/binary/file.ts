/** An image as the bytes of format 1, and back. docs/save-format.md describes them. */
import { describe } from "../../base/errors.js";
import { corrupt } from "../model/codec.js";
import {
  ARRAYS,
  bitSheetOf,
  type Column,
  type Image,
  type NumberType,
  type Section,
  type Sheet,
} from "../model/image.js";
import { readEntities, writeEntities } from "./entity-lists.js";
import { fileOf, HEADER_LENGTH, readHeader, writeHeader, type SaveBytes } from "./header.js";
import { readData, writeData } from "./plain-data.js";
import { Reader } from "./primitives.js";
import { Writer } from "./writer.js";

export function encodeImage(
  { version, sections }: Image,
  reuse?: Uint8Array<ArrayBuffer>,
): Uint8Array<ArrayBuffer> {
  const writer = new Writer();
  writer.count(sections.length);
  for (const { kind, name, sheets } of sections) {
    writer.text(kind);
    writer.text(name);
    writeNamed(writer, sheets, (sheet) => writeSheet(writer, sheet));
  }
  const file = writer.finish(HEADER_LENGTH, reuse);
  writeHeader(file, version);
  return file;
}

/**
 * With `mayBorrow`, the numbers of "values" sheets, which a load only copies and which cannot be
 * wrong, may lie in `source`. The image shares nothing else with it.
 */
export function decodeImage(source: SaveBytes, mayBorrow = true): Image {
  const file = fileOf(source);
  const version = readHeader(file);
  const reader = new Reader(file.subarray(HEADER_LENGTH));
  const readSection = (): Section => ({
    kind: reader.text(),
    name: reader.text(),
    sheets: readNamed(reader, (role) => readSheet(reader, mayBorrow && role === "values")),
  });
  const sections = reader.list(reader.count(), readSection);
  if (!reader.isDone) corrupt("it goes on after its last section");
  if (spelledLengthOf(sections) > MAX_SPELLING * file.length) corrupt("it repeats a long name");
  return { version, sections };
}

/** A name belongs to a definition and a system at most, and each has a few sheets. */
const MAX_SPELLING = 64;

/** The length of the keys that sections and sheets are found by, of which a byte can repeat any part. */
function spelledLengthOf(sections: readonly Section[]): number {
  let length = 0;
  for (const { kind, name, sheets } of sections) {
    length += (kind.length + name.length) * (1 + sheets.size);
    for (const role of sheets.keys()) length += role.length;
  }
  return length;
}

function writeNamed<Item>(
  writer: Writer,
  items: ReadonlyMap<string, Item>,
  writeItem: (item: Item) => void,
): void {
  writer.count(items.size);
  for (const [name, item] of items) {
    writer.text(name);
    writeItem(item);
  }
}

function readNamed<Item>(reader: Reader, readItem: (name: string) => Item): Map<string, Item> {
  const entries = reader.list(reader.count(), () => {
    const name = reader.text();
    return [name, readItem(name)] as const;
  });
  const items = new Map(entries);
  return items.size === entries.length ? items : corrupt("it has a sheet or a column twice");
}

// A row that holds nothing still takes a byte, so that no short file stands for endless work.

function writeSheet(writer: Writer, sheet: Sheet): void {
  const { isCompared, rows, columns } = sheet;
  writer.byte(Number(isCompared));
  writer.count(rows);
  const hasEntities = writeEntities(writer, sheet);
  writeNamed(writer, columns, (column) => writeColumn(writer, column));
  if (!hasEntities && columns.size === 0) writer.array(new Uint8Array(rows));
}

function readSheet(reader: Reader, mayBorrow: boolean): Sheet {
  const isCompared = reader.byte() !== 0;
  const rows = reader.count();
  const { bits, entities } = readEntities(reader, rows);
  const columns = readNamed(reader, () => readColumn(reader, rows, mayBorrow));
  if (bits !== undefined) return bitSheetOf(bits, rows, columns, isCompared);
  if (entities === undefined && columns.size === 0) reader.skip(rows);
  return { rows, entities, columns, isCompared };
}

function writeColumn(writer: Writer, { type, width, values }: Column): void {
  writer.text(type);
  if (type === "str") for (const text of values) writer.text(text);
  else if (type === "data") for (const data of values) writeData(writer, data);
  else {
    writer.count(width);
    writer.array(values);
  }
}

function readColumn(reader: Reader, rows: number, mayBorrow: boolean): Column {
  const type = reader.text();
  if (type === "str") return { type, width: 1, values: reader.list(rows, () => reader.text()) };
  if (type === "data") return { type, width: 1, values: reader.list(rows, () => readData(reader)) };
  if (!isNumberType(type)) corrupt(`it has a column of the type ${describe(type)}`);
  const width = reader.count();
  if (width === 0) corrupt("it has a column with no width");
  return { type, width, values: reader.array(type, rows * width, mayBorrow && type !== "entity") };
}

const isNumberType = (type: string): type is NumberType => Object.hasOwn(ARRAYS, type);
