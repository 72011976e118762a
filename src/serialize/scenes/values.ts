/**
 * Numbers, plain data and the columns of "state" as JSON, and back. A number that JSON lacks, or
 * that its tools would round, is written as a string.
 */
import { isDataList, MAX_DATA_DEPTH, type Data } from "../../base/plain-data.js";
import { NONE } from "../../world/entities/entity.js";
import { ARRAYS, columnOf, isNumberType, type Column } from "../model/sheet.js";
import type { Node } from "./json/node.js";
import type { Json } from "./json/print.js";
import { nameAt, type SceneEntities } from "./scene.js";

const SPECIAL_NUMBERS = ["NaN", "Infinity", "-Infinity", "-0"];

export function numberToJson(value: number): number | string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

/** The number that `numberToJson` writes as this string, if there is one. */
export const parseSpecialNumber = (text: unknown): number | undefined =>
  SPECIAL_NUMBERS.includes(text as string) ? Number(text) : undefined;

export const parseBigint = (text: unknown): bigint | undefined =>
  typeof text === "string" && /^-?\d+$/.test(text) ? BigInt(text) : undefined;

const SMALLEST_NORMAL = 2 ** -126;

/** The double with the fewest digits that rounds to this f32: 0.1 for 0.10000000149011612. */
export function shortestDecimalOf(single: number): number {
  if (single === 0 || !Number.isFinite(single)) return single;
  // Any six digits survive in a normal f32, so rounding to six also finds the shorter forms.
  for (let digits = Math.abs(single) < SMALLEST_NORMAL ? 1 : 6; ; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
}

/**
 * Plain data has no schema to tell "NaN" from NaN, so a value that JSON lacks is an object with one
 * tag: `{ "$number": "NaN" }`, `{ "$bigint": "12" }` or `{ "$undefined": true }`. If the data has a
 * key of its own that looks like a tag, that key gets one more dollar sign.
 */
const TAG = /^\$+(number|bigint|undefined)$/;

export function dataToJson(data: Data): Json {
  if (data === undefined) return new Map([["$undefined", true]]);
  if (typeof data === "bigint") return new Map([["$bigint", String(data)]]);
  if (typeof data === "number") {
    const json = numberToJson(data);
    return typeof json === "number" ? json : new Map([["$number", json]]);
  }
  if (typeof data !== "object" || data === null) return data;
  if (isDataList(data)) return data.map(dataToJson);
  return new Map(
    Object.entries(data).map(([key, item]) => [TAG.test(key) ? `$${key}` : key, dataToJson(item)]),
  );
}

export function jsonToData(node: Node, depth = 0): Data {
  const { value } = node;
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  const tag = node.get("$number") ?? node.get("$bigint") ?? node.get("$undefined");
  if (tag !== undefined) return readTagged(node, tag);
  if (depth === MAX_DATA_DEPTH)
    node.refuse(`Data may nest only ${MAX_DATA_DEPTH} deep. Flatten it.`);
  if (Array.isArray(value)) return value.map((item) => jsonToData(item, depth + 1));
  const unescape = (key: string): string => (TAG.test(key) ? key.slice(1) : key);
  return Object.fromEntries(
    Array.from(value, ([key, item]) => [unescape(key), jsonToData(item, depth + 1)]),
  );
}

function readTagged(node: Node, tag: Node): Data {
  const { key, value } = tag;
  if (node.entries("an object").size > 1) {
    const remedy = `For a key of this name, write "$${key}".`;
    tag.refuse(`A tag must be the only key of its object. ${remedy}`);
  }
  if (key === "$undefined") return value === true ? undefined : tag.expected("true");
  if (key === "$bigint") return parseBigint(value) ?? tag.expected("digits in quotes");
  return parseSpecialNumber(value) ?? tag.expected('"NaN", "Infinity", "-Infinity" or "-0"');
}

const TYPES = ["str", "data"].concat(Object.keys(ARRAYS));

/**
 * Reads a column of "state", as in `{ "f64": [1, 2] }`, without the `skipped` rows. The name of a
 * deleted entity is read as `NONE`.
 */
export function columnAt(
  node: Node,
  rows: number,
  skipped: ReadonlySet<number>,
  entities: SceneEntities,
): Column {
  node.checkKeys(TYPES);
  const entries = [...node.entries("an object")];
  if (entries.length !== 1) node.refuse('A column has one key, its type, as in { "f64": [1, 2] }.');
  const [[type, list]] = entries;
  const all = list.items("an array of values");
  const width = Math.floor(all.length / rows) || 1;
  if (all.length !== rows * width || (width > 1 && ["str", "data", "entity"].includes(type))) {
    list.refuse(`There are ${all.length} values for ${rows} rows. Mend them, or remove "state".`);
  }
  const items = all.filter((_, i) => !skipped.has(Math.floor(i / width)));
  if (type === "data")
    return columnOf(
      "data",
      items.map((item) => jsonToData(item)),
    );
  if (!isNumberType(type)) return columnOf("str", items.map(textAt));
  const values = new ARRAYS[type](items.length);
  items.forEach((item, i) => {
    const value = numberAt(item, type, entities) ?? item.expected(`a value of type ${type}`);
    values[i] = value;
    if (values[i] !== value && type !== "f32" && type !== "f64")
      item.expected(`a value of type ${type}`);
  });
  return { type, width, values };
}

const textAt = (item: Node): string =>
  typeof item.value === "string" ? item.value : item.expected("a string");

function numberAt(item: Node, type: string, entities: SceneEntities): number | bigint | undefined {
  const { value } = item;
  if (type === "entity")
    return value === null ? NONE : (entities.numbers.get(nameAt(item)) ?? NONE);
  if (type === "bool") return typeof value === "boolean" ? Number(value) : undefined;
  if (type === "i64" || type === "u64") return parseBigint(value);
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  return parseSpecialNumber(value);
}
