/** The provider that gives a world to the hooks, and the parts that the hooks share. */
import { createContext, createElement, useContext, useMemo, useSyncExternalStore } from "react";
import type { ReactElement, ReactNode } from "react";
import { fail } from "../base/errors.js";
import type { Entities } from "../world/entities/entities.js";
import { MAX_ENTITY, NONE, type Entity, type Handle } from "../world/entities/entity.js";
import type { World } from "../world/world.js";
import { Poller } from "./poller.js";

/** The props of `WorldProvider`. */
export interface WorldProviderProps {
  /** The world that the hooks read. */
  readonly world: World;
  /** The components that may use the hooks. */
  readonly children?: ReactNode;
}

const PollerContext = /* @__PURE__ */ createContext<Poller | undefined>(undefined);

/**
 * Gives a world to the hooks of the components inside it. It neither steps nor changes the world.
 */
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

/** The poller of the nearest provider. `hook` names the caller, for the error if there is none. */
export function usePoller(hook: string): Poller {
  return (
    useContext(PollerContext) ??
    fail("MISSING_PROVIDER", `${hook} has no world. Call it inside <WorldProvider world={world}>.`)
  );
}

/**
 * Calls `read` at each poll, and renders if the result is another value. So `read` must return the
 * very same value until what it reads changes. Server rendering uses the same `read`.
 */
export function usePolledValue<Value>(poller: Poller, read: () => Value): Value {
  return useSyncExternalStore(poller.subscribe, read, read);
}

/**
 * Returns a function that gives the entity that `subject` means, or `NONE` while that entity is
 * gone. A number means the entity that had it when it was first passed, even once it is reused.
 * This has a memo of its own, so that a change in a hook's other arguments does not look the number
 * up again.
 */
export function useEntityResolver(
  { core }: Poller,
  subject: Entity | Handle,
  hook: string,
): () => Entity {
  return useMemo(() => createResolver(core.entities, subject, hook), [core, subject, hook]);
}

function createResolver(entities: Entities, subject: Entity | Handle, hook: string): () => Entity {
  if (Number.isSafeInteger(subject) && subject > MAX_ENTITY) return () => entities.resolve(subject);
  if (!entities.accepts(subject, hook) || !entities.isAlive(subject)) return () => NONE;
  // Making a handle would change the world's state, which a render must not do.
  const generation = entities.generations[subject] + 1;
  return () => entities.resolveHalves(subject, generation);
}
