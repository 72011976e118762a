/** Converts the value of any field to text for the inspector, and parses such text. */
import { isObject } from "../../../base/arguments.js";
import { describe, fail } from "../../../base/errors.js";
import type { EntityContext } from "../../../world/entities/entities.js";
import { NONE } from "../../../world/entities/entity.js";
import { refuseValue, type Field } from "../../../world/fields/field.js";
import { messageOf } from "../widgets/format.js";

interface FieldText {
  readonly text: string;
  /** False if the text is only a summary, from which the value cannot be rebuilt. */
  readonly isEditable: boolean;
}

export function readText(core: EntityContext, field: Field, row: number): FieldText {
  const isObjectField = field.traits.value === "object";
  try {
    const value = field.read(row);
    if (!isObjectField) return { text: format(field, value), isEditable: true };
    const { encode, decode } = field.options ?? {};
    const data = encode && decode ? core.lock.run(encode, value) : value;
    const isEditable = isEditableData(data);
    return { text: isEditable ? JSON.stringify(data) : preview(value), isEditable };
  } catch (error) {
    // Either the user's `encode` threw, or a direct write to the column left a code that has no
    // value.
    return { text: messageOf(error), isEditable: !isObjectField };
  }
}

function format({ traits, item }: Field, value: unknown): string {
  if (item) return (value as unknown[]).map((each) => format(item, each)).join(", ");
  if (traits.value === "entity" && value === NONE) return "none";
  if (traits.round !== undefined) {
    // Use the fewest digits that round to the same value, so that 0.1 is not 0.10000000149011612.
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number((value as number).toPrecision(digits));
      if (traits.round(short) === value) return String(short);
    }
  }
  return String(value);
}

/**
 * Parses a value for a field. Unlike a typed array, it refuses a number that would wrap or be cut.
 */
export function parseText(core: EntityContext, field: Field, text: string): unknown {
  const { traits, label, item } = field;
  const word = text.trim();
  if (item) {
    const words = word.replace(/^\[(.*)\]$/s, "$1").split(",");
    return words.map((each) => parseText(core, item, each));
  }
  switch (traits.value) {
    case "string":
    case "array":
      return text;
    case "object":
      return parseObject(core, field, text);
    case "boolean":
      if (!/^(true|false|0|1)$/.test(word)) refuseValue(label, "true or false", word);
      return word === "true" || word === "1";
    case "entity":
      if (!/^(none|#?\d+)?$/i.test(word)) refuseValue(label, 'an entity\'s number or "none"', word);
      return Number(word.replace(/\D/g, ""));
    case "bigint":
      if (!/^(-?\d+|0x[\da-f]+)n?$/i.test(word)) refuseValue(label, "a whole number", word);
      return BigInt(word.replace(/n$/i, ""));
    case "number":
      return parseNumber(field, word);
  }
}

function parseNumber({ label, traits: { name, range, round } }: Field, word: string): number {
  const value = word === "" ? NaN : Number(word);
  if (range === undefined) {
    const isValid = /^(NaN|-?Infinity)$/.test(word) || Number.isFinite(round?.(value) ?? value);
    return isValid ? value : refuseValue(label, `a number (${name})`, word);
  }
  const [lowest, highest] = range;
  const fits = Number.isInteger(value) && value >= lowest && value <= highest;
  return fits ? value : refuseValue(label, `a whole number from ${lowest} to ${highest}`, word);
}

function parseObject(core: EntityContext, field: Field, text: string): unknown {
  const { encode, decode } = field.options ?? {};
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    fail("INVALID_VALUE", `${field.label} is edited as JSON. ${messageOf(error)}`);
  }
  return encode && decode ? core.lock.run(decode, data) : data;
}

// The rest of this file looks into the values of `object` fields. Those may be huge or cyclic, and
// their getters must not be called, so `copyData` cannot be used to test them.

const MAX_EDITABLE_VALUES = 200;
const MAX_PREVIEW_KEYS = 6;

/** Whether `value` would survive a round trip through JSON, and is small enough to edit as text. */
function isEditableData(value: unknown, seen: unknown[] = []): boolean {
  if (isObject(value) && seen.includes(value)) return false;
  if (seen.push(value) > MAX_EDITABLE_VALUES) return false;
  if (!isObject(value)) {
    return value === null || Number.isFinite(value) || ["string", "boolean"].includes(typeof value);
  }
  const isArray = Array.isArray(value);
  if (Object.getPrototypeOf(value) !== (isArray ? Array : Object).prototype) return false;
  if (isArray && value.length > MAX_EDITABLE_VALUES) return false;
  const keys = Object.keys(value);
  if (Reflect.ownKeys(value).length !== keys.length + (isArray ? 1 : 0)) return false;
  if (isArray && keys.length !== value.length) return false;
  return keys.every((key) =>
    isEditableData(Object.getOwnPropertyDescriptor(value, key)?.value, seen),
  );
}

/** Summarises a value in one line, one level deep. */
function preview(value: unknown): string {
  if (!isObject(value)) return describe(value);
  // A collection is shown only by its class and size.
  if (nameOf(value).endsWith(")")) return nameOf(value);
  const keys = Object.keys(value);
  const entries = keys.slice(0, MAX_PREVIEW_KEYS).map((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    const inner: unknown = property?.value;
    return `${key}: ${property?.get ? "…" : isObject(inner) ? nameOf(inner) : describe(inner)}`;
  });
  if (keys.length > MAX_PREVIEW_KEYS) entries.push("…");
  return `${nameOf(value)} { ${entries.join(", ")} }`;
}

/** The name of an object's class, with the size if it is a collection, as in "Map(3)". */
function nameOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name: string } } | null;
  const name = prototype?.constructor?.name ?? "Object";
  if (value instanceof Map || value instanceof Set) return `${name}(${value.size})`;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList && "length" in value ? `${name}(${String(value.length)})` : name;
}
