import { isObject } from "./arguments.js";
import { describe, fail, type ErrorCode } from "./errors.js";

/** What a save can hold of an object: JSON's values, with every number, bigints and `undefined`. */
export type Data =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | readonly Data[]
  | { readonly [key: string]: Data };

/** The options of an `object` field. None of these may change the world. */
export interface ObjectOptions<Value> {
  /** Copies the value for a snapshot, a clone, or each entity of a prefab. */
  readonly copy?: ((value: Value) => NoInfer<Value>) | undefined;
  /**
   * Gives plain data for a save: arrays, plain objects, strings, numbers, bigints, booleans, null.
   */
  readonly encode?: ((value: Value) => unknown) | undefined;
  /** Makes a value from what `encode` gave. By default the data is the value. */
  readonly decode?: ((data: unknown) => NoInfer<Value>) | undefined;
}

/** How deeply data may nest. The limit also catches a cycle. */
export const MAX_DATA_DEPTH = 100;

/** Whether data is an array. `Array.isArray` does not narrow a read-only one. */
export const isDataList = (data: Data): data is readonly Data[] => Array.isArray(data);

const isPrimitiveData = (value: unknown): value is Exclude<Data, object> =>
  !isObject(value) && typeof value !== "function" && typeof value !== "symbol";

/** Whether an object belongs to no class. */
export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Whether an object has a symbol for a key, which a copy would lose. */
export const hasSymbolKeys = (value: object): boolean =>
  Object.getOwnPropertySymbols(value).length > 0;

/**
 * Whether `copyData` would copy a value faithfully, and run no user code in doing so. This is false
 * for all that it refuses, and also for a getter, a symbol for a key, and a subclass of `Array`.
 */
export function isStrictData(value: unknown, depth = 0): value is Data {
  if (!isObject(value)) return isPrimitiveData(value);
  const isList = Array.isArray(value);
  const isPlain = isList ? Object.getPrototypeOf(value) === Array.prototype : isPlainObject(value);
  if (!isPlain || depth === MAX_DATA_DEPTH || hasSymbolKeys(value)) return false;
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key) ?? { value: undefined };
    if (!("value" in property && isStrictData(property.value, depth + 1))) return false;
  }
  return true;
}

/**
 * A deep copy of plain data. For anything else it throws an error with `code` that names `owner`.
 */
export function copyData(value: unknown, owner: string, code: ErrorCode, depth = 0): Data {
  if (isPrimitiveData(value)) return value;
  if (depth === MAX_DATA_DEPTH) {
    fail(
      code,
      `${owner} holds data that has a cycle, or is over ${MAX_DATA_DEPTH} deep. Encode it flat.`,
    );
  }
  const copy = (item: unknown): Data => copyData(item, owner, code, depth + 1);
  if (Array.isArray(value)) return Array.from(value, copy);
  if (isObject(value) && isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
  }
  fail(
    code,
    `${owner} holds ${describe(value)}, which is not plain data. Give it an encode or save that returns only ` +
      `arrays, plain objects, strings, numbers, bigints, booleans and null.`,
  );
}

/**
 * Copies an array, a typed array, a Map, a Set or a plain object, one level deep. Returns anything
 * else as it is, because only its class knows how to copy an instance.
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
