import { isObject, refuse } from "../../base/arguments.js";
import type { Core } from "../../world/core.js";
import { fail } from "../../base/errors.js";
import { host } from "./platform.js";

const BINDABLE =
  "a component, a resource, a spatial hash, a prefab, a shared container or plain data";

/** A copy has no symbol keys, and no class. */
const isPlain = (value: object): boolean =>
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null) &&
  Object.getOwnPropertySymbols(value).length === 0;

const partsOf = (value: object): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value] : Object.values(value);

/** Copies a binding. The calling thread gets a copy too, or it alone would see later changes. */
export function copyData(core: Core, name: string, data: unknown): unknown {
  const what = `The binding "${name}"`;
  let copy: unknown;
  try {
    copy = host.structuredClone(data);
  } catch {
    refuse(what, BINDABLE, data);
  }
  const pairs = new Map([[data, copy]]);
  for (const [value, clone] of pairs) {
    if (!isObject(value) || !isObject(clone)) continue;
    // An instance of a class would lose its methods.
    if (isPlain(clone) && !isPlain(value)) refuse(what, BINDABLE, value);
    if (!ArrayBuffer.isView(value)) {
      const clones = partsOf(clone);
      partsOf(value).forEach((part, i) => isObject(part) && pairs.set(part, clones[i]));
    } else if (core.components.byColumn.has(value)) {
      // Its copy would be the column in a shared world, and would not be in any other.
      fail("INVALID_ARGUMENT", `${what} has a column inside it. Bind the component by itself.`);
    }
  }
  return copy;
}
