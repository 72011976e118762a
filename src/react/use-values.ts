/** The hooks that read the fields of a component or a resource. */
import { useMemo } from "react";
import { checkFunction, refuse } from "../base/arguments.js";
import { resourceTableOf } from "../resources/resource.js";
import { type AnyComponent, type Values } from "../world/components/component.js";
import type { Given } from "../world/components/table.js";
import type { Entity, Handle } from "../world/entities/entity.js";
import type { Poller } from "./poller.js";
import { useEntityResolver, usePoller, usePolledValue } from "./provider.js";
import { StableRow, shallowEqual } from "./stable-values.js";

type Selector = (values: Given) => unknown;

/** Reads the row that a hook shows. It outlives the selector, which is often new in each render. */
interface RowReader {
  readonly read: () => Given | undefined;
  /**
   * The latest result of a selector. It is returned again while new results are shallowly equal.
   */
  latestSelection?: unknown;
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
  const resolve = useEntityResolver(poller, entity, "useComponent");
  const reader = useMemo((): RowReader => {
    const store = core.components.storeOf(component);
    const row = new StableRow(store, false);
    const read = (): Given | undefined => {
      const e = resolve();
      return store.membership.has(e) ? row.read(e) : undefined;
    };
    return { read };
  }, [core, resolve, component]);
  return useSelection(poller, reader, selector);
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
  const reader = useMemo((): RowReader => {
    const table =
      resourceTableOf(core, resource) ??
      refuse("The argument of useResource", "a resource of the provider's world", resource);
    const row = new StableRow(table, true);
    return { read: () => row.read(0) };
  }, [core, resource]);
  return useSelection(poller, reader, selector);
}

function useSelection(poller: Poller, reader: RowReader, selector: Selector | undefined): unknown {
  const read = useMemo(
    () => (selector === undefined ? reader.read : watchSelection(poller, reader, selector)),
    [poller, reader, selector],
  );
  return usePolledValue(poller, read);
}

/**
 * Returns a function that reads the row and applies `selector` to it.
 *
 * The selector runs again at every poll, since it may read what no field shows, such as the tick or
 * the inside of an object. Between polls its result is kept, because a selector whose results are
 * never equal would make React render for ever. There are no polls before React subscribes, nor
 * inside a hidden `Activity`, so a step or a restore also makes it run again.
 */
function watchSelection(poller: Poller, reader: RowReader, selector: Selector): () => unknown {
  checkFunction("A selector", selector);
  let selected = reader.latestSelection;
  let input: Given | undefined;
  const { core } = poller;
  let polls = -1;
  let tick = -1;
  let restores = -1;
  return () => {
    const values = reader.read();
    const isSameMoment =
      polls === poller.polls && tick === core.schedule.tick && restores === core.restores;
    if (values === input && isSameMoment) return selected;
    const fresh = values === undefined ? undefined : selector(values);
    if (!shallowEqual(fresh, selected)) reader.latestSelection = selected = fresh;
    input = values;
    polls = poller.polls;
    tick = core.schedule.tick;
    restores = core.restores;
    return selected;
  };
}
