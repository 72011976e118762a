/** The value of any field as text, and back. */
import type { Core } from "../../../world/core.js";
import { NONE } from "../../../world/entities/entity.js";
import { fail } from "../../../base/errors.js";
import type { ObjectOptions } from "../../../world/fields/numbers.js";
import { refuseValue, ValueField, type Field } from "../../../world/fields/field.js";
import { messageOf } from "../format.js";
import { isEditableData, preview } from "./plain-data.js";

export interface FieldText {
  readonly text: string;
  /** False where the text is only a summary, from which the value cannot be made again. */
  readonly isEditable: boolean;
}

const RANGES = {
  i8: [-128, 127],
  u8: [0, 255],
  i16: [-32_768, 32_767],
  u16: [0, 65_535],
  i32: [-(2 ** 31), 2 ** 31 - 1],
  u32: [0, 2 ** 32 - 1],
} as const;

export const typeOf = ({ kind, item, size }: Field): string =>
  item ? `${item.kind}[${String(size)}]` : kind === "enumeration" ? "enum" : kind;

/** The names of an enumeration, and none for any other field. */
export const choicesOf = (field: Field): readonly string[] =>
  "names" in field ? (field.names as readonly string[]) : [];

const codecOf = (field: Field): ObjectOptions<unknown> =>
  field instanceof ValueField ? field.options : {};

export function readText(core: Core, field: Field, row: number): FieldText {
  const isObjectField = field.kind === "object";
  try {
    const value = field.read(row);
    if (!isObjectField) return { text: format(field, value), isEditable: true };
    const { encode, decode } = codecOf(field);
    const data = encode && decode ? core.callLocked(encode, value) : value;
    const isEditable = isEditableData(data);
    return { text: isEditable ? JSON.stringify(data) : preview(value), isEditable };
  } catch (error) {
    // The user's `encode` threw, or a direct write left a code that names nothing.
    return { text: messageOf(error), isEditable: !isObjectField };
  }
}

function format({ kind, item }: Field, value: unknown): string {
  if (item) return (value as unknown[]).map((each) => format(item, each)).join(", ");
  if (kind === "entity" && value === NONE) return "none";
  if (kind === "f32") {
    // The fewest digits that mean the same f32, so that 0.1 is not 0.10000000149011612.
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number((value as number).toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
  }
  return String(value);
}

/** The value that `text` means. Unlike a typed array, it refuses what would be wrapped or cut. */
export function parseText(core: Core, field: Field, text: string): unknown {
  const { kind, label, item } = field;
  const word = text.trim();
  if (item) {
    const words = word.replace(/^\[(.*)\]$/s, "$1").split(",");
    return words.map((each) => parseText(core, item, each));
  }
  switch (kind) {
    case "str":
    case "enumeration":
    case "array":
      return text;
    case "object":
      return parseObject(core, field, text);
    case "bool":
      if (!/^(true|false|0|1)$/.test(word)) refuseValue(label, "true or false", word);
      return word === "true" || word === "1";
    case "entity":
      if (!/^(none|#?\d+)?$/i.test(word)) refuseValue(label, 'an entity\'s number or "none"', word);
      return Number(word.replace(/\D/g, ""));
    case "i64":
    case "u64":
      if (!/^(-?\d+|0x[\da-f]+)n?$/i.test(word)) refuseValue(label, "a whole number", word);
      return BigInt(word.replace(/n$/i, ""));
    case "f32":
    case "f64": {
      const value = Number(word);
      if (/^(NaN|-?Infinity)$/.test(word)) return value;
      const isFinite = word !== "" && Number.isFinite(kind === "f32" ? Math.fround(value) : value);
      return isFinite ? value : refuseValue(label, `a number (${kind})`, word);
    }
    default: {
      const [lowest, highest] = RANGES[kind];
      const value = Number(word);
      const fits = word !== "" && Number.isInteger(value) && value >= lowest && value <= highest;
      return fits ? value : refuseValue(label, `a whole number from ${lowest} to ${highest}`, word);
    }
  }
}

function parseObject(core: Core, field: Field, text: string): unknown {
  const { encode, decode } = codecOf(field);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    fail("INVALID_VALUE", `${field.label} is edited as JSON. ${messageOf(error)}`);
  }
  return encode && decode ? core.callLocked(decode, data) : data;
}
