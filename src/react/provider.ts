import { createContext, createElement, useContext, useMemo, useSyncExternalStore } from "react";
import type { ReactElement, ReactNode } from "react";
import { fail } from "../base/errors.js";
import type { World } from "../world/world.js";
import { Poller } from "./poller.js";
import type { Entities } from "../world/entities/entities.js";
import { MAX_ENTITY, NONE, type Entity, type Handle } from "../world/entities/entity.js";

/** The props of `WorldProvider`. */
export interface WorldProviderProps {
  /** The world that the hooks read. */
  readonly world: World;
  /** The components that may use them. */
  readonly children?: ReactNode;
}

const PollerContext = /* @__PURE__ */ createContext<Poller | undefined>(undefined);

/** Gives a world to the hooks of the components inside it. It neither steps nor changes it. */
export function WorldProvider({ world, children }: WorldProviderProps): ReactElement {
  const value = useMemo(() => new Poller(world), [world]);
  return createElement(PollerContext.Provider, { value }, children);
}

/**
 * The world of the nearest `WorldProvider`. What is read from it directly causes no render.
 * @throws {HookworkError} `MISSING_PROVIDER` if there is none, as does every other hook.
 */
export function useWorld(): World {
  return usePoller("useWorld").world;
}

export function usePoller(hook: string): Poller {
  return (
    useContext(PollerContext) ??
    fail("MISSING_PROVIDER", `${hook} has no world. Call it inside <WorldProvider world={world}>.`)
  );
}

/** `read` must give the very same value until what it reads changes. A server reads its own world. */
export function usePolledValue<Value>(poller: Poller, read: () => Value): Value {
  return useSyncExternalStore(poller.subscribe, read, read);
}

/** Returns a function that gives the entity that `subject` means now, or `NONE` while it is gone. */
export function pin(entities: Entities, subject: Entity | Handle, hook: string): () => Entity {
  if (Number.isSafeInteger(subject) && subject > MAX_ENTITY) return () => entities.resolve(subject);
  if (!entities.accepts(subject, hook) || !entities.isAlive(subject)) return () => NONE;
  // Not a handle, since making one leaves a mark in the world, and a render must leave none.
  const generation = entities.generations[subject] + 1;
  return () => entities.resolveHalves(subject, generation);
}
