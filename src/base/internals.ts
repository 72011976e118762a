/**
 * The one way to keep the library's inside from its users. An object that users hold (a world, a
 * component, a container, a prefab...) has its internals attached in a private field. No program
 * can reach that field, and it is not among the object's keys, so a component's only keys are its
 * columns.
 *
 * A class whose private state no other file needs simply uses `#fields`.
 */
import { isObject } from "./arguments.js";

/** Passes the argument of `hide` to the field's initializer, which can take no arguments. */
let attaching: object | undefined;

/** A constructor that returns an object makes a subclass put its fields on that object. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class ReturnsArgument {
  constructor(object: object) {
    return object;
  }
}

/**
 * Owns the private field. It is in no prototype chain, so users cannot reach these methods either.
 * The class is a `const`, and the field is set where it is declared, so that V8 folds both.
 * @internal
 */
export const Hidden = class extends ReturnsArgument {
  readonly #internals = attaching;

  static read(value: unknown): object | undefined {
    const canHaveFields = isObject(value) || typeof value === "function";
    return canHaveFields && #internals in value ? value.#internals : undefined;
  }

  // `read` sees objects of every shape, so V8 must search for the field. These two see one shape
  // each. The add-remove and entity-cycle benchmarks guard them.

  static readTag(tag: object): object | undefined {
    return (tag as InstanceType<typeof Hidden>).#internals;
  }

  static readPrefab(prefab: object): object | undefined {
    return (prefab as InstanceType<typeof Hidden>).#internals;
  }
};

/** Attaches `internals` to `object`, and returns that object as the type that users know it by. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function hide<Public = object>(object: object, internals: object): Public {
  attaching = internals;
  new Hidden(object);
  attaching = undefined;
  return object as Public;
}

/** The internals of any value, or `undefined` if it has none. */
export const internalsOf = (value: unknown): object | undefined => Hidden.read(value);

/** The internals of any value if they are of the given class, or else `undefined`. */
export function internalsAs<Internals>(
  value: unknown,
  Class: abstract new (...args: never) => Internals,
): Internals | undefined {
  const internals = Hidden.read(value);
  return internals instanceof Class ? internals : undefined;
}

/**
 * A base for public classes that attaches their internals before their own fields are set. A class
 * can then keep them in a typed field, `readonly #core = internalsOf(this) as Core`, which V8
 * treats as a constant only when it is set where it is declared. The package's declarations leave
 * this out.
 * @internal
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Facade {
  constructor(internals: object) {
    hide(this, internals);
  }
}

const OPAQUE = {};

/**
 * An empty object to attach internals to. It is not a plain object, so that nothing mistakes it for
 * data and makes a copy that lacks them.
 */
export const createOpaque = (): object => Object.create(OPAQUE) as object;
