import type { AnyComponent } from "../components/component.js";
import type { Entity } from "../entities/entity.js";
import type { Membership } from "../membership/membership.js";

/** The arguments of `world.spawn` and `world.prefab`, which are called parts. */

// These two exist only in types, where they tell a part from any other object.
export declare const isPlace: unique symbol;
declare const isPrefab: unique symbol;

/** Parts put together once, to spawn from. Made by `world.prefab`. */
export interface Prefab {
  /** Only in types. */
  readonly [isPrefab]: true;
}

/**
 * A piece of a new entity: a component, `[component, values]`, a container, a prefab or a child.
 */
export type Part<V = Record<string, unknown>> =
  | AnyComponent
  | readonly [component: AnyComponent<V>, values: NoInfer<Partial<V>>]
  | { readonly [isPlace]: true }
  | Prefab;

/** A list of parts, with the values of each checked against its own component. */
export type Parts<V extends readonly unknown[]> = {
  readonly [I in keyof V]: Part<V[I]>;
};

/**
 * The internals of a part that links the new entity somewhere: a container, or one target's list.
 */
export interface SpawnDestination {
  readonly membership: Membership;
  /** Whether it has a `where`, and so inserts entities by itself. */
  readonly isAutomatic: boolean;
  /**
   * Links an entity that is being spawned, unless it is there already. It may throw, and calls no
   * observer.
   */
  receive(entity: Entity): void;
}
