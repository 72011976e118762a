import { isObject } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { shallowCopy } from "../../base/plain-data.js";
import type { Store } from "../components/store.js";
import type { Entity } from "../entities/entity.js";
import type { Field } from "../fields/field.js";
import type { PrefabContext } from "./prefab.js";

/**
 * How a clone gets its components. Objects are copied last, after the parts that were passed to
 * `world.clone`, so that no copy is made only to be replaced.
 */

/** What a clone's object field holds until a part or `copyObjects` fills it. */
const PENDING = Symbol("pending");

/** Gives `clone` the components of `original`. Returns whether any has an object field. */
export function copyComponents(core: PrefabContext, original: Entity, clone: Entity): boolean {
  const { signatures, components } = core;
  let hasObjects = false;
  for (let id = signatures.next(original, -1); id >= 0; id = signatures.next(original, id)) {
    const store = components.storeWithId(id);
    if (store === undefined) continue;
    store.membership.addUnjournaled(clone);
    for (let i = 0; i < store.fields.length; i++) {
      const field = store.fields[i];
      if (field.options !== undefined) {
        field.write(clone, PENDING);
        hasObjects = true;
      } else field.copyRow(original, clone);
    }
  }
  return hasObjects;
}

/** Fills the object fields that no part has given a value. */
export function copyObjects(core: PrefabContext, original: Entity, clone: Entity): void {
  const { signatures, components } = core;
  for (let id = signatures.next(original, -1); id >= 0; id = signatures.next(original, id)) {
    const store = components.storeWithId(id);
    for (let i = 0; store !== undefined && i < store.fields.length; i++) {
      const field = store.fields[i];
      if (field.options !== undefined && field.read(clone) === PENDING) {
        field.write(clone, copyOf(store, field, original));
      }
    }
  }
}

function copyOf(store: Store, field: Field, original: Entity): unknown {
  const value = field.read(original);
  const copy = field.options?.copy;
  if (copy === undefined && store.hasDispose && (isObject(value) || typeof value === "function")) {
    fail(
      "NOT_CLONEABLE",
      `Cannot clone entity ${original}: ${store.membership.label} has a dispose, which would free ` +
        `what ${field.label} holds twice. Define the field with object(factory, { copy }), or ` +
        `give the clone its own value in a part.`,
    );
  }
  // Even the default copy needs the lock, since a plain object may have getters.
  return store.core.lock.run(copy ?? shallowCopy, value);
}
