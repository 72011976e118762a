import { isObject } from "./arguments.js";
import type { FieldSpec } from "../world/fields/numbers.js";
import { Heir, inherit } from "./heir.js";
import type { LazyQuery } from "../world/queries/lazy-query.js";
import type { PrefabTemplate } from "../world/spawn/prefab.js";
import type { SpawnDestination } from "../world/membership/watchers.js";
import type { Store } from "../world/components/store.js";
import type { Clause } from "../world/membership/terms.js";

/** What is behind an object that users hold, for each of the things that it can be used as. */
interface Inside {
  /** A term. */
  readonly clause: Clause | undefined;
  /** A component. */
  readonly store: Store | undefined;
  /** A container, or the term for one target, as a part of a spawn. */
  readonly index: SpawnDestination | undefined;
  /** A prefab. */
  readonly template: PrefabTemplate | undefined;
  readonly query: LazyQuery | undefined;
  /** A field type. */
  readonly spec: FieldSpec | undefined;
}

/** Gives all of them one shape. */
function complete({ clause, store, index, template, query, spec }: Partial<Inside>): Inside {
  return { clause, store, index, template, query, spec };
}

const NOTHING = /* @__PURE__ */ complete({});

/**
 * Adds a private field to any object, and is not in its prototype chain: no program can reach it.
 * It is a constant, so that V8 folds it.
 * @internal
 */
export const Seal = class extends Heir {
  readonly #inside = inherit() as Inside;

  static open(value: unknown): Inside {
    return isObject(value) || typeof value === "function"
      ? #inside in value
        ? value.#inside
        : NOTHING
      : NOTHING;
  }

  // `open` sees objects of every shape, so V8 must search for the field. Each of these sees one shape.

  static openTag(tag: object): Inside {
    return (tag as InstanceType<typeof Seal>).#inside;
  }

  static openPrefab(prefab: object): Inside {
    return (prefab as InstanceType<typeof Seal>).#inside;
  }
};

/** Puts `inside` behind `object`, and returns that as the branded type which says what it now is. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function seal<Sealed = object>(object: object, inside: Partial<Inside>): Sealed {
  return new Seal(complete(inside), object) as Sealed;
}

/** What is behind any value: nothing, unless it has been sealed. */
export const insideOf = (value: unknown): Inside => Seal.open(value);

const SHELL = {};

/** An object to seal. It is not a plain one, so nothing takes it for data and copies it without its seal. */
export const createShell = (): object => Object.create(SHELL) as object;
