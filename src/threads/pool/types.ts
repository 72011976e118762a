/** The public types that a module of kernels is written against. */
import type { SpatialHash3D } from "../../containers/spatial/spatial-hash-3d.js";
import type { SpatialHash } from "../../containers/spatial/spatial-hash.js";
import type { AnyComponent } from "../../world/components/component.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Prefab } from "../../world/spawn/parts.js";

declare const kind: unique symbol;

/**
 * Works on the entities from `start` up to but not including `end`. The numbers are those given to
 * `run`.
 */
export type Kernel = (start: Entity, end: Entity, ...numbers: number[]) => unknown;

/** The kernels of a module, by the names that `run` takes. */
export type KernelSet = Readonly<Record<string, Kernel>>;

/** What `run` takes for a kernel after the query: the kernel's own arguments after `end`. */
export type KernelNumbers<K> = K extends (
  start: Entity,
  end: Entity,
  ...numbers: infer N
) => unknown
  ? Extract<N, readonly (number | undefined)[]>
  : never;

/** A bound component in a kernel, apart from its columns. */
export interface ComponentView {
  /** Only in types. */
  readonly [kind]: "component";
}

/** A bound prefab in a kernel, for `context.spawn`. */
export interface PrefabView {
  /** Only in types. */
  readonly [kind]: "prefab";
}

/** Stands for an entity that has been asked for, until this call of the kernel ends. */
export interface SpawnToken {
  /** Only in types. */
  readonly [kind]: "token";
}

/** What kernels see of one binding: its numbers, its searches or its description. */
export type BindingView<Bound> = Bound extends AnyComponent
  ? ComponentView & {
      readonly [
        Name in keyof Bound & string as Bound[Name] extends unknown[] ? never : Name
      ]: Bound[Name];
    }
  : Bound extends SpatialHash | SpatialHash3D
    ? Pick<
        Bound,
        | "has"
        | "size"
        | "eachInRadius"
        | "eachInBox"
        | "eachInCell"
        | "eachPairInBox"
        | "nearest"
        | "raycast"
        | "eachOnRay"
      >
    : Bound extends Prefab
      ? PrefabView
      : Bound extends { readonly description: infer Description extends object }
        ? Description
        : Bound extends ArrayBufferView | ArrayBufferLike
          ? Bound
          : Readonly<Bound>;

/** What kernels see of a pool's `bindings`, on every thread. */
export type KernelView<Bindings> = {
  readonly [Name in keyof Bindings]: BindingView<Bindings[Name]>;
};

/**
 * What a kernel may ask of the world. Changes are made after the run, in the order of the matches.
 */
export interface KernelContext {
  /** The world's tick. */
  readonly tick: number;
  /** Whether an entity has a bound component. */
  has(entity: Entity, component: ComponentView): boolean;
  /**
   * A number in [0, 1) that depends only on the world's seed, the tick, `entity` and the integer
   * `n`.
   */
  random(entity: Entity, n?: number): number;
  /** Asks for an entity to be destroyed. */
  destroy(entity: Entity): void;
  /** Asks for an entity to be spawned from a bound prefab. */
  spawn(prefab: PrefabView): SpawnToken;
  /** Gives the new entity a value in a column of a bound component, before its containers link. */
  set(child: SpawnToken, column: ArrayLike<number>, value: number): void;
}
