import { isObject } from "./arguments.js";

/**
 * Copies an array, a typed array, a Map, a Set or a plain object, one level deep. Returns anything
 * else as it is: only its class knows how to copy an instance.
 */
export function shallowCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.slice();
  if (ArrayBuffer.isView(value) && "slice" in value) return (value as Uint8Array).slice();
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  return prototype === Object.prototype ? { ...value } : value;
}
