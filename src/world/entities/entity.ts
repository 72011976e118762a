/** A number from 1 to the world's capacity, which indexes every column directly. */
export type Entity = number;

declare const handleBrand: unique symbol;

/** A name for one entity that is safe to keep: it never comes to mean another. */
export type Handle = number & { readonly [handleBrand]: true };

/** Stands for no entity. */
export const NONE = 0;

/** The highest capacity. Handles lie above it. */
export const MAX_ENTITY = 0xffffff;

/** Return this from the callback of an `each...` method to end the walk. */
export const STOP: unique symbol = Symbol("STOP");

/** The callback of a walk. `arg` is the walk's last argument; any result but `STOP` is ignored. */
export type Visitor<Arg = undefined> = (entity: Entity, arg: Arg) => unknown;

/** A callback for one entity, such as an observer or a disposer. Its result is ignored. */
export type EntityCallback = (entity: Entity) => unknown;
