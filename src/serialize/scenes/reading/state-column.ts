import { NONE } from "../../../world/entities/entity.js";
import { ARRAYS, type Column, type NumberType } from "../../model/image.js";
import type { Node } from "../json/node.js";
import { bigintSpelt, numberSpelt } from "../numbers.js";
import { dataIn } from "../values.js";
import { nameAt, type Cast } from "./cast.js";

const TYPES = ["str", "data"].concat(Object.keys(ARRAYS));

/** A column of "state", as in `{ "f64": [1, 2] }`. A name that is gone is `NONE` in it. */
export function columnAt(
  node: Node,
  rows: number,
  isKept: (row: number) => boolean,
  cast: Cast,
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
  const items = all.filter((_, i) => isKept(Math.floor(i / width)));
  if (type === "data") return { type, width: 1, values: items.map((item) => dataIn(item)) };
  if (type === "str") {
    const values = items.map((item) =>
      typeof item.value === "string" ? item.value : item.expected("a string"),
    );
    return { type, width: 1, values };
  }
  const values = new ARRAYS[type as NumberType](items.length);
  items.forEach((item, i) => {
    const value = numberAt(item, type, cast) ?? item.expected(`a value of type ${type}`);
    values[i] = value;
    if (values[i] !== value && type !== "f32" && type !== "f64")
      item.expected(`a value of type ${type}`);
  });
  return { type: type as NumberType, width, values };
}

function numberAt(item: Node, type: string, cast: Cast): number | bigint | undefined {
  const { value } = item;
  if (type === "entity") return value === null ? NONE : (cast.numbers.get(nameAt(item)) ?? NONE);
  if (type === "bool") return typeof value === "boolean" ? Number(value) : undefined;
  if (type === "i64" || type === "u64") return bigintSpelt(value);
  return typeof value === "number" || typeof value === "bigint"
    ? Number(value)
    : numberSpelt(value);
}
