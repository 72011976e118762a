/** Plain data as bytes: a tag, and then whatever that needs. */
import { isDataList, MAX_DATA_DEPTH, type Data } from "../../base/plain-data.js";
import { corrupt } from "../model/codec.js";
import type { Reader } from "./primitives.js";
import type { Writer } from "./writer.js";

/** The values of the first four tags. */
const CONSTANTS: readonly Data[] = [undefined, null, false, true];
const COUNT = 4;
const DOUBLE = 5;
const BIGINT = 6;
const TEXT = 7;
const LIST = 8;
const OBJECT = 9;

export function writeData(writer: Writer, data: Data): void {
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

export function readData(reader: Reader, depth = 0): Data {
  const tag = reader.byte();
  if (tag < CONSTANTS.length) return CONSTANTS[tag];
  if (tag === COUNT) return reader.count();
  if (tag === DOUBLE) return reader.double();
  if (tag === BIGINT) return reader.bigInteger();
  if (tag === TEXT) return reader.text();
  if (tag > OBJECT) corrupt(`it has data with the tag ${tag}`);
  if (depth === MAX_DATA_DEPTH) corrupt(`it has data over ${MAX_DATA_DEPTH} deep`);
  const readItem = (): Data => readData(reader, depth + 1);
  if (tag === LIST) return reader.list(reader.count(), readItem);
  return Object.fromEntries(
    reader.list(reader.count(), () => [reader.text(), readItem()] as const),
  );
}

const isCount = (value: number): boolean => Object.is(value, value >>> 0);

function tagOf(data: Data): number {
  if (typeof data === "number") return isCount(data) ? COUNT : DOUBLE;
  if (typeof data === "bigint") return BIGINT;
  if (typeof data === "string") return TEXT;
  if (typeof data !== "object" || data === null) return CONSTANTS.indexOf(data);
  return isDataList(data) ? LIST : OBJECT;
}
