/** The types that users know components by. */
import type { Entity } from "../entities/entity.js";
import type { FieldType } from "../fields/field.js";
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
  /**
   * Leaves it out of snapshots, checksums and saves. Each restore or load takes it from every
   * entity.
   */
  readonly transient?: boolean | undefined;
}
