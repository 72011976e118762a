import { createContext, createElement, useContext, useMemo, useSyncExternalStore } from "react";
import type { ReactElement, ReactNode } from "react";
import { fail } from "../base/errors.js";
import type { World } from "../world/world.js";
import { Pulse } from "./poller.js";

/** The props of `WorldProvider`. */
export interface WorldProviderProps {
  /** The world that the hooks read. */
  readonly world: World;
  /** The components that may use them. */
  readonly children?: ReactNode;
}

const PulseContext = /* @__PURE__ */ createContext<Pulse | undefined>(undefined);

/** Gives a world to the hooks of the components inside it. It neither steps nor changes it. */
export function WorldProvider({ world, children }: WorldProviderProps): ReactElement {
  const value = useMemo(() => new Pulse(world), [world]);
  return createElement(PulseContext.Provider, { value }, children);
}

/**
 * The world of the nearest `WorldProvider`. What is read from it directly causes no render.
 * @throws {HookworkError} `MISSING_PROVIDER` if there is none, as does every other hook.
 */
export function useWorld(): World {
  return usePulse("useWorld").world;
}

export function usePulse(hook: string): Pulse {
  return (
    useContext(PulseContext) ??
    fail("MISSING_PROVIDER", `${hook} has no world. Call it inside <WorldProvider world={world}>.`)
  );
}

/** `read` must give the very same value until what it reads changes. A server reads its own world. */
export function useReading<Value>(pulse: Pulse, read: () => Value): Value {
  return useSyncExternalStore(pulse.subscribe, read, read);
}
