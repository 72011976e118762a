import { refuse } from "../../base/arguments.js";
import { storeOf, type AnyComponent } from "../components/component.js";
import type { Core } from "../core.js";
import { insideOf, seal } from "../../base/internals.js";
import type { PrefabTemplate } from "./prefab.js";
import type { SpawnDestination } from "../membership/watchers.js";
import type { Store } from "../components/store.js";
import type { Given } from "../components/table.js";

/** These two are only in types: they tell what can be a part from any other object. */
export declare const isPlace: unique symbol;
declare const isPrefab: unique symbol;

/** Parts put together once, to spawn from. Made by `world.prefab`. */
export interface Prefab {
  /** Only in types. */
  readonly [isPrefab]: true;
}

/** The class of prefabs. See `Seal.openPrefab`. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export const PrefabShell = class {};

export const prefabOf = (template: PrefabTemplate): Prefab =>
  Object.freeze(seal<Prefab>(new PrefabShell(), { template }));

/** A piece of a new entity: a component, `[component, values]`, a container, a prefab or a child. */
export type Part<V = Record<string, unknown>> =
  | AnyComponent
  | readonly [component: AnyComponent<V>, values: NoInfer<Partial<V>>]
  | { readonly [isPlace]: true }
  | Prefab;

/** A list of parts, with the values of each checked against its own component. */
export type Parts<V extends readonly unknown[]> = {
  readonly [I in keyof V]: Part<V[I]>;
};

/** Takes the parts of a spawn or of a prefab. */
export interface Assembly {
  addComponent(store: Store, values: Given | undefined): void;
  addContainer(index: SpawnDestination): void;
  addPrefab(template: PrefabTemplate): void;
}

/** Checks one part, and hands it to `assembly`. */
export function assemble(core: Core, part: unknown, assembly: Assembly): void {
  if (Array.isArray(part) && part.length === 2) {
    const store = storeOf(core, part[0] as AnyComponent);
    const values = part[1] as Given | undefined;
    if (values !== undefined) store.check(values);
    return assembly.addComponent(store, values);
  }
  const { template, store, index } = insideOf(part);
  if (template !== undefined) {
    if (template.core !== core) core.refuseForeign("this prefab");
    assembly.addPrefab(template);
  } else if (store !== undefined) {
    if (store.core !== core) core.refuseForeign(store.label);
    assembly.addComponent(store, undefined);
  } else if (index !== undefined) {
    core.checkOwn(index.membership);
    assembly.addContainer(index);
  } else refusePart(part);
}

function refusePart(part: unknown): never {
  // Of the terms, only a relation and a graph have `to`.
  const isRelation = insideOf(part).clause !== undefined && "to" in (part as object);
  const remedy = isRelation ? "Give it a target, as in relation.to(target)." : undefined;
  refuse("A part", "a component, [component, values], a container or a prefab", part, remedy);
}
