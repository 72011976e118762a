import { checkFunction, checkName, checkOptions, isObject, refuse } from "./arguments.js";
import type { Core } from "./core.js";
import type { EntityCallback } from "./entity.js";
import type { FieldType } from "./field-types.js";
import { Store } from "./store.js";
import { CLAUSE, type Term } from "./terms.js";

/** The key under which a component keeps its storage. */
export const STORE: unique symbol = Symbol("store");
declare const schema: unique symbol;

/** The fields of a component, by name. */
export type Schema = Readonly<Record<string, FieldType>>;

/** What every component is, whatever its fields. */
export interface AnyComponent<S = unknown> extends Term {
  readonly [STORE]: Store;
  readonly [schema]?: S;
}

/** A component: one column for each field, indexed by entity. */
export type Component<S = unknown> = AnyComponent<S> & {
  readonly [Name in keyof S]: S[Name] extends FieldType<unknown, infer Column> ? Column : never;
};

/** One entity's values of a component. */
export type Values<S> = {
  -readonly [Name in keyof S]: S[Name] extends FieldType<infer Value> ? Value : never;
};

/** Some of a component's values. A tag has none to give. */
export type SomeValues<S> = keyof S extends never ? Record<string, never> : Partial<Values<S>>;

export interface ComponentOptions {
  /** Runs once each time the component leaves an entity, while its data is still readable. */
  readonly dispose?: EntityCallback;
}

export function defineComponent<S extends Schema>(
  core: Core,
  name: string,
  fields: S | undefined,
  options: ComponentOptions,
): Component<S> {
  checkName(name, core.names);
  checkOptions(`component "${name}"`, options, ["dispose"]);
  const { dispose } = options;
  if (dispose !== undefined) checkFunction(`The dispose option of "${name}"`, dispose);
  if (fields !== undefined && (!isObject(fields) || Array.isArray(fields))) {
    refuse(`The schema of "${name}"`, "an object such as { x: f32 }", fields);
  }
  const store = new Store(core, name, fields ?? {});
  core.names.add(name);
  if (dispose !== undefined) core.observe("dispose", store.filter, dispose);

  const component = { [CLAUSE]: store.membership, [STORE]: store };
  for (const [key, field] of store.byName) {
    // Defined, not assigned, so that "__proto__" is a name like any other.
    Object.defineProperty(component, key, { value: field.column, enumerable: true });
    core.columns.set(field.column, { store, name: key, field });
  }
  return Object.freeze(component) as Component<S>;
}

/** The storage behind an argument that should be one of this world's components. */
export function storeOf(core: Core, component: AnyComponent): Store {
  const store = (component as AnyComponent | undefined)?.[STORE];
  if (store === undefined) refuse("A component", "the result of world.component", component);
  if (store.core !== core) core.checkOwn(store.membership);
  return store;
}
