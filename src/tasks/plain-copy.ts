import { isObject } from "../base/arguments.js";

export const NOT_PLAIN = /* @__PURE__ */ Symbol("not plain data");

/** As deep as a save allows, which also catches a cycle. */
const MAX_DEPTH = 100;

/**
 * A deep copy of plain data, or else `NOT_PLAIN`. It calls no getter, and does not take an object
 * with symbols for keys for data.
 */
export function plainCopy(value: unknown, depth = 0): unknown {
  if (typeof value === "function" || typeof value === "symbol") return NOT_PLAIN;
  if (!isObject(value)) return value;
  const isList = Array.isArray(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPlain = prototype === null || prototype === (isList ? Array : Object).prototype;
  if (!isPlain || depth === MAX_DEPTH || Object.getOwnPropertySymbols(value).length > 0) {
    return NOT_PLAIN;
  }
  const entries: [PropertyKey, unknown][] = [];
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? { value: undefined };
    const copy = "value" in property ? plainCopy(property.value, depth + 1) : NOT_PLAIN;
    if (copy === NOT_PLAIN) return NOT_PLAIN;
    entries.push([key, copy]);
  }
  return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
