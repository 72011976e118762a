import type { SpatialHash3D } from "../../containers/spatial/spatial-hash-3d.js";
import type { SpatialHash } from "../../containers/spatial/spatial-hash.js";
import type { AnyComponent } from "../../world/component.js";
import type { Entity } from "../../world/entity.js";
import type { Prefab } from "../../world/parts.js";

declare const kind: unique symbol;

/** Works on the entities from `start` up to `end`, excluded. The numbers are those given to `run`. */
export type Kernel = (start: Entity, end: Entity, ...numbers: number[]) => unknown;

export type KernelSet = Readonly<Record<string, Kernel>>;

export interface ComponentView {
  readonly [kind]: "component";
}

export interface PrefabView {
  readonly [kind]: "prefab";
}

/** Stands for an entity that has been asked for, until this call of the kernel ends. */
export interface SpawnToken {
  readonly [kind]: "token";
}

type Columns<C> = {
  readonly [Name in keyof C & string as C[Name] extends unknown[] ? never : Name]: C[Name];
};

type Search =
  "has" | "size" | "eachInRadius" | "eachInBox" | "eachInCell" | "eachPairInBox" | "nearest";

type ViewOf<Bound> = Bound extends AnyComponent
  ? ComponentView & Columns<Bound>
  : Bound extends SpatialHash | SpatialHash3D
    ? Pick<Bound, Search>
    : Bound extends Prefab
      ? PrefabView
      : Bound extends { readonly description: infer Description extends object }
        ? Description
        : Bound extends ArrayBufferView | ArrayBufferLike
          ? Bound
          : Readonly<Bound>;

/** What kernels see of a pool's `bindings`, on every thread. */
export type KernelView<Bindings> = { readonly [Name in keyof Bindings]: ViewOf<Bindings[Name]> };

/** What a kernel may ask of the world. Changes are made after the run, in the order of the matches. */
export interface KernelContext {
  /** The world's tick. */
  readonly tick: number;
  /** Whether an entity has a bound component. */
  has(entity: Entity, component: ComponentView): boolean;
  /** A number in [0, 1) that depends only on the world's seed, the tick, `entity` and the integer `n`. */
  random(entity: Entity, n?: number): number;
  destroy(entity: Entity): void;
  spawn(prefab: PrefabView): SpawnToken;
  /** Gives the new entity a value in a column of a bound component, before its containers link. */
  set(child: SpawnToken, column: ArrayLike<number>, value: number): void;
}
