import { checkFunction, checkName, checkOptions, refuse } from "../../base/arguments.js";
import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import type { FieldType } from "../fields/numbers.js";
import { createShell, insideOf, seal } from "../../base/internals.js";
import { isTransientIn } from "../../base/registry.js";
import { Store } from "./store.js";
import type { Term } from "../membership/terms.js";

declare const valueTypes: unique symbol;

/** The fields of a component, by name. */
export type Schema = Readonly<Record<string, FieldType>>;

/** What every component is, apart from its columns. `V` is what `world.get` returns for it. */
export interface AnyComponent<V = unknown> extends Term {
  /** Only in types. */
  readonly [valueTypes]: V;
}

/** A component: one column for each field of its schema, indexed by entity. */
export type Component<S = unknown> = AnyComponent<{
  -readonly [Name in keyof S]: S[Name] extends FieldType<infer Value> ? Value : never;
}> & {
  readonly [Name in keyof S]: S[Name] extends FieldType<unknown, infer Column> ? Column : never;
};

/** A component without fields. */
export type Tag = AnyComponent<Record<string, never>>;

/** One entity's values of a component, as in `Values<typeof Position>`. */
export type Values<C extends AnyComponent> = C[typeof valueTypes];

/** Some of a component's values, as `add` and `set` take. */
export type SomeValues<C extends AnyComponent> = Partial<Values<C>> & object;

/** One row's values of a schema, as a graph's edge or a map's row has them. */
export type FieldValues<S> = [S[keyof S]] extends [never]
  ? Record<string, never>
  : { -readonly [Name in keyof S]: S[Name] extends FieldType<infer Value> ? Value : never };

/** One column for each field of a schema. */
export type FieldColumns<S> = {
  readonly [Name in keyof S]: S[Name] extends FieldType<unknown, infer Column> ? Column : never;
};

/** The options of `world.component`. */
export interface ComponentOptions {
  /** Runs once each time the component leaves an entity, while its data is still readable. */
  // It returns void, or TypeScript could not infer a component that its own `dispose` names.
  readonly dispose?: ((entity: Entity) => void) | undefined;
  /** Leaves it out of snapshots, checksums and saves. Each restore or load takes it from every entity. */
  readonly transient?: boolean | undefined;
}

/** The class of tags, which alone of all components have one shape. See `Seal.openTag`. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export const Fieldless = class {};

export function defineComponent(
  core: Core,
  name: string,
  fields: Schema,
  options: ComponentOptions,
): AnyComponent {
  checkName(name, core.names);
  checkOptions(`component "${name}"`, options, ["dispose", "transient"]);
  const { dispose } = options;
  if (dispose !== undefined) checkFunction(`The dispose option of "${name}"`, dispose);
  const store = new Store(core, name, fields, isTransientIn(`"${name}"`, options));
  core.names.add(name);
  store.hasDispose = dispose !== undefined;
  if (dispose !== undefined)
    core.disposers.push({ store, observer: core.subscribe("dispose", store.filter, dispose) });

  const { membership } = store;
  const shell = Object.assign(store.fields.length === 0 ? new Fieldless() : createShell(), {
    [Symbol.toStringTag]: membership.label,
  });
  const component = seal<AnyComponent>(shell, { clause: membership, store });
  store.expose(component, (field) => ({ value: field.column }));
  store.fields.forEach((field, slot) => core.columns.set(field.column, { store, slot, field }));
  return (store.component = Object.freeze(component));
}

/** The storage behind an argument that should be one of this world's components. */
export function storeOf(core: Core, component: AnyComponent): Store {
  // Each component has a shape of its own, so V8 must search for its seal. Loops repeat themselves.
  return component === core.latestComponent
    ? (core.latestStore as Store)
    : findStore(core, component);
}

function findStore(core: Core, component: AnyComponent): Store {
  const { store } = insideOf(component);
  if (store === undefined) refuse("A component", "the result of world.component", component);
  if (store.core !== core) core.checkOwn(store.membership);
  core.latestComponent = component;
  return (core.latestStore = store);
}
