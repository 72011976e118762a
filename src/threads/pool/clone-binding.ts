import { isObject, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { hasSymbolKeys, isPlainObject } from "../../base/plain-data.js";
import type { Core } from "../../world/core.js";
import { host } from "./platform.js";

const BINDABLE =
  "a component, a resource, a spatial hash, a prefab, a shared container or plain data";

const isPlain = (value: object): boolean => isPlainObject(value) && !hasSymbolKeys(value);

const partsOf = (value: object): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value] : Object.values(value);

/**
 * Clones a binding as `postMessage` will, and refuses one that would not arrive whole. The calling
 * thread gets a clone too, or it alone would see later changes. `copyData` would not serve, because
 * a binding may hold Maps, Sets, typed arrays, shared buffers and cycles.
 */
export function cloneBinding(core: Core, name: string, data: unknown): unknown {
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
    // An instance of a class would lose its methods, and an object its symbol keys.
    if (isPlain(clone) && !isPlain(value)) refuse(what, BINDABLE, value);
    if (!ArrayBuffer.isView(value)) {
      const clones = partsOf(clone);
      partsOf(value).forEach((part, i) => isObject(part) && pairs.set(part, clones[i]));
    } else if (core.components.byColumn.has(value)) {
      // The clone of a column shares its memory in a shared world, and does not in any other.
      fail("INVALID_ARGUMENT", `${what} has a column inside it. Bind the component by itself.`);
    }
  }
  return copy;
}
