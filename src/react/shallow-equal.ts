import { isObject } from "../base/arguments.js";

type Fields = Readonly<Record<string, unknown>>;

/** Compares arrays, typed arrays and plain objects one level deep, and anything else by identity. */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  const prototype: unknown = Object.getPrototypeOf(a);
  if (prototype !== Object.getPrototypeOf(b)) return false;
  if (isList(a)) return haveSameItems(a, b as ArrayLike<unknown>);
  return prototype === Object.prototype && haveSameFields(a as Fields, b as Fields);
}

const isList = (value: object): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function haveSameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function haveSameFields(a: Fields, b: Fields): boolean {
  for (const name in a) if (!Object.hasOwn(b, name) || !Object.is(a[name], b[name])) return false;
  for (const name in b) if (!Object.hasOwn(a, name)) return false;
  return true;
}
