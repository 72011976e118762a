import { isObject, refuse } from "./arguments.js";
import { STORE, storeOf, type AnyComponent } from "./component.js";
import type { Core } from "./core.js";
import type { Destination } from "./roles.js";
import type { Store } from "./store.js";
import type { Given } from "./table.js";

/** The key under which a container keeps what the world needs of it. */
export const INDEX: unique symbol = Symbol("index");
/** The key under which a prefab keeps its recipe. */
export const RECIPE: unique symbol = Symbol("recipe");

/** Parts put together once, to spawn from. Made by `world.prefab`. */
export interface Prefab {
  readonly [RECIPE]: unknown;
}

/** A piece of a new entity: a component, `[component, values]`, a container, a prefab or a child. */
export type Part<V = Record<string, unknown>> =
  | AnyComponent
  | readonly [component: AnyComponent<V>, values: NoInfer<Partial<V>>]
  | { readonly [INDEX]: Destination }
  | Prefab;

/** A list of parts, with the values of each checked against its own component. */
export type Parts<V extends readonly unknown[]> = {
  readonly [I in keyof V]: Part<V[I]>;
};

/** Takes the parts of a spawn or of a prefab. `R` is what a prefab keeps under `RECIPE`. */
export interface Assembly<R> {
  addComponent(store: Store, values: Given | undefined): void;
  addContainer(index: Destination): void;
  addPrefab(recipe: R): void;
}

/** Checks one part, and hands it to `assembly`. */
export function assemble<R extends { core: Core }>(
  core: Core,
  part: unknown,
  assembly: Assembly<R>,
): void {
  if (Array.isArray(part) && part.length === 2) {
    const store = storeOf(core, part[0] as AnyComponent);
    const values = part[1] as Given | undefined;
    if (values !== undefined) store.check(values);
    assembly.addComponent(store, values);
  } else if (isObject(part) && RECIPE in part) {
    const recipe = part[RECIPE] as R;
    if (recipe.core !== core) core.refuseForeign("this prefab");
    assembly.addPrefab(recipe);
  } else if (isObject(part) && STORE in part) {
    assembly.addComponent(storeOf(core, part as AnyComponent), undefined);
  } else if (isObject(part) && INDEX in part) {
    const index = part[INDEX] as Destination;
    core.checkOwn(index.membership);
    assembly.addContainer(index);
  } else refuse("A part", "a component, [component, values], a container or a prefab", part);
}
