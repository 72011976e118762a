import type { Entity } from "../../world/entities/entity.js";

/**
 * What `migrate` edits. Something that the save lacks counts as empty. Fields are those of a
 * component, resource, event queue or graph, with a value for each holder, event or edge.
 */
export interface SavedData {
  /** The game's version when it saved. */
  readonly version: number;
  /** The names of all that is saved. */
  readonly names: string[];
  /** Whether the save has this name or, with `field`, any value of that field. */
  has(name: string, field?: string): boolean;
  /** Those that have a component or are in a container or, with no name, all. */
  entities(name?: string): Entity[];
  /**
   * Gives a component, a container or anything else that is saved another name.
   * @throws {HookworkError} `DUPLICATE_NAME` if the save has data named `to`.
   */
  rename(from: string, to: string): void;
  /** Leaves out all that is saved under a name. */
  drop(name: string): void;
  /**
   * Gives a field another name.
   * @throws {HookworkError} `DUPLICATE_NAME` if the save has a field named `to`.
   */
  renameField(name: string, from: string, to: string): void;
  /** Leaves out one field. */
  dropField(name: string, field: string): void;
  /**
   * A field's values, in the order of `entities(name)`, as `world.get` gives them, but for objects,
   * which are encoded. One that is left to its default is `undefined`.
   * @throws {HookworkError} `UNKNOWN_FIELD` if there are holders, and no such field.
   */
  read<Value = number>(name: string, field: string): Value[];
  /** Replaces or adds a field, with values such as `read` gives. The load checks that they fit. */
  write(name: string, field: string, values: ArrayLike<unknown>): void;
  /** Gives a component, with its defaults, to those that lack it. They come last in `entities`. */
  add(component: string, entities: Iterable<Entity>): void;
  /** Takes a component from those that have it. */
  remove(component: string, entities: Iterable<Entity>): void;
}
