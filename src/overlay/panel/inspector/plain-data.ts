/** Looks into the values of `object` fields, which may be huge or cyclic, and calls no getter. */
import { isObject } from "../../../base/arguments.js";
import { describe } from "../../../base/errors.js";

const MOST_VALUES = 200;
const PREVIEWED = 6;

/** Whether JSON would give `value` back as it is, and is short enough to edit. */
export function isEditableData(value: unknown, seen: unknown[] = []): boolean {
  if (isObject(value) && seen.includes(value)) return false;
  if (seen.push(value) > MOST_VALUES) return false;
  if (!isObject(value)) {
    return value === null || Number.isFinite(value) || ["string", "boolean"].includes(typeof value);
  }
  const isArray = Array.isArray(value);
  if (Object.getPrototypeOf(value) !== (isArray ? Array : Object).prototype) return false;
  if (isArray && value.length > MOST_VALUES) return false;
  const keys = Object.keys(value);
  if (Reflect.ownKeys(value).length !== keys.length + (isArray ? 1 : 0)) return false;
  if (isArray && keys.length !== value.length) return false;
  return keys.every((key) =>
    isEditableData(Object.getOwnPropertyDescriptor(value, key)?.value, seen),
  );
}

/** A value in one line, one level deep. */
export function preview(value: unknown): string {
  if (!isObject(value)) return describe(value);
  if (nameOf(value).endsWith(")")) return nameOf(value);
  const keys = Object.keys(value);
  const entries = keys.slice(0, PREVIEWED).map((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    const inner: unknown = property?.value;
    return `${key}: ${property?.get ? "…" : isObject(inner) ? nameOf(inner) : describe(inner)}`;
  });
  if (keys.length > PREVIEWED) entries.push("…");
  return `${nameOf(value)} { ${entries.join(", ")} }`;
}

function nameOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name: string } } | null;
  const name = prototype?.constructor?.name ?? "Object";
  if (value instanceof Map || value instanceof Set) return `${name}(${value.size})`;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList && "length" in value ? `${name}(${String(value.length)})` : name;
}
