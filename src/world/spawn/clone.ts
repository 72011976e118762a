/**
 * How a clone gets its components. Objects are copied last, after the parts of the call, so that
 * none is made only to be replaced.
 */
import { isObject } from "../../base/arguments.js";
import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import { fail } from "../../base/errors.js";
import { ValueField } from "../fields/field.js";
import { shallowCopy } from "../../base/shallow-copy.js";
import type { Store } from "../components/store.js";

/** What a clone's object field holds until a part or `copyObjects` fills it. */
const PENDING = Symbol("pending");

/** Gives `clone` the components of `original`. Returns whether any has an object field. */
export function copyComponents({ signatures }: Core, original: Entity, clone: Entity): boolean {
  let hasObjects = false;
  for (let id = signatures.next(original, -1); id >= 0; id = signatures.next(original, id)) {
    const { store } = signatures.all[id];
    if (store === undefined) continue;
    store.membership.add(clone);
    for (let i = 0; i < store.fields.length; i++) {
      const field = store.fields[i];
      if (field.kind === "object") {
        field.write(clone, PENDING);
        hasObjects = true;
      } else field.copyRow(original, clone);
    }
  }
  return hasObjects;
}

/** Fills the object fields that no part has given a value. */
export function copyObjects({ signatures }: Core, original: Entity, clone: Entity): void {
  for (let id = signatures.next(original, -1); id >= 0; id = signatures.next(original, id)) {
    const { store } = signatures.all[id];
    for (let i = 0; store !== undefined && i < store.fields.length; i++) {
      const field = store.fields[i];
      if (field instanceof ValueField && field.read(clone) === PENDING) {
        field.write(clone, copyOf(store, field, original));
      }
    }
  }
}

function copyOf(store: Store, field: ValueField, original: Entity): unknown {
  const value = field.read(original);
  if (field.copy !== undefined) return store.core.callLocked(field.copy, value);
  if (store.hasDispose && (isObject(value) || typeof value === "function")) {
    fail(
      "NOT_CLONEABLE",
      `Cannot clone entity ${original}: ${store.membership.label} has a dispose, which would free ` +
        `what ${field.label} holds twice. Define the field with object(factory, { copy }), or ` +
        `give the clone its own value in a part.`,
    );
  }
  // Locked, since a plain object may have getters.
  return store.core.callLocked(shallowCopy, value);
}
