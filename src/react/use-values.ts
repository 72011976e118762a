import { useMemo } from "react";
import { checkFunction, refuse } from "../base/arguments.js";
import { resourceTableOf } from "../resources/resource.js";
import type { AnyComponent, Values } from "../world/components/component.js";
import type { Given } from "../world/components/table.js";
import type { Entity, Handle } from "../world/entities/entity.js";
import type { Poller } from "./poller.js";
import { pin, usePoller, usePolledValue } from "./provider.js";
import { StableRow, shallowEqual } from "./stable-values.js";

type Selector = (values: Given) => unknown;

interface Source {
  readonly read: () => Given | undefined;
  /** The latest selection. A new selector that agrees with it gives the same object. */
  latest?: unknown;
}

/**
 * A frozen copy of one entity's component, or what `selector` makes of it. It is `undefined` while
 * the entity lacks the component or is gone. A number means the entity that had it when it was
 * first passed, even once it is reused.
 */
export function useComponent<C extends AnyComponent>(
  entity: Entity | Handle,
  component: C,
): Readonly<Values<C>> | undefined;
export function useComponent<C extends AnyComponent, Selected>(
  entity: Entity | Handle,
  component: C,
  selector: (values: Readonly<Values<C>>) => Selected,
): Selected | undefined;
export function useComponent(
  entity: Entity | Handle,
  component: AnyComponent,
  selector?: Selector,
): unknown {
  const poller = usePoller("useComponent");
  const { core } = poller;
  // Apart from the rest, so that another component does not pin the entity anew.
  const pinned = useMemo(() => pin(core.entities, entity, "useComponent"), [core, entity]);
  const source = useMemo((): Source => {
    const store = core.components.storeOf(component);
    const copy = new StableRow(store, false);
    const read = (): Given | undefined => {
      const e = pinned();
      return store.membership.has(e) ? copy.read(e) : undefined;
    };
    return { read };
  }, [core, pinned, component]);
  return useSelection(poller, source, selector);
}

/** A frozen copy of a resource, or what `selector` makes of it. */
export function useResource<R extends object>(resource: R): Readonly<R>;
export function useResource<R extends object, Selected>(
  resource: R,
  selector: (values: Readonly<R>) => Selected,
): Selected;
export function useResource(resource: object, selector?: Selector): unknown {
  const poller = usePoller("useResource");
  const { core } = poller;
  const source = useMemo((): Source => {
    const table =
      resourceTableOf(core, resource) ??
      refuse("The argument of useResource", "a resource of the provider's world", resource);
    const copy = new StableRow(table, true);
    return { read: () => copy.read(0) };
  }, [core, resource]);
  return useSelection(poller, source, selector);
}

function useSelection(poller: Poller, source: Source, selector: Selector | undefined): unknown {
  const read = useMemo(
    () => (selector === undefined ? source.read : watchSelection(poller, source, selector)),
    [poller, source, selector],
  );
  return usePolledValue(poller, read);
}

/**
 * A selector runs on every beat, since it may read what no field shows: the tick, or the inside of
 * an object. Between polls its result is kept, or one that is never equal would render for ever.
 * There are no polls before React subscribes, nor in a hidden `Activity`, so steps count as well.
 */
function watchSelection(poller: Poller, source: Source, selector: Selector): () => unknown {
  checkFunction("A selector", selector);
  let selected = source.latest;
  let input: Given | undefined;
  const { core } = poller;
  let polls = -1;
  let tick = -1;
  let restores = -1;
  return () => {
    const values = source.read();
    const isSameMoment =
      polls === poller.polls && tick === core.schedule.tick && restores === core.restores;
    if (values === input && isSameMoment) return selected;
    const fresh = values === undefined ? undefined : selector(values);
    if (!shallowEqual(fresh, selected)) source.latest = selected = fresh;
    input = values;
    polls = poller.polls;
    tick = core.schedule.tick;
    restores = core.restores;
    return selected;
  };
}
