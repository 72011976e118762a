import { checkFunction } from "../../base/arguments.js";
import type { EntityCallback } from "../entities/entity.js";
import type { Filter } from "./filter.js";
import type { ContainerWatcher, Participant, Watcher } from "./membership.js";
import { Observer, type ObserverContext } from "./observer.js";

/**
 * Added to the order of a `dispose` observer, so that it runs after every `onRemove`. An early one
 * also runs before the `dispose` of any component.
 */
const DISPOSE_ORDER = 2 ** 50;
const EARLY_DISPOSE_ORDER = 2 ** 49;

/**
 * Subscribes a world's observers and `where` containers to the memberships that their filters name.
 */
export class Watchers {
  /** How many watchers there have ever been, which is the order of the next one. */
  count = 0;
  readonly containers: ContainerWatcher[] = [];

  constructor(private readonly core: ObserverContext) {}

  /** Subscribes an `onAdd` or `onRemove` callback, and returns a function that unsubscribes it. */
  observe(role: "add" | "remove", filter: Filter, callback: EntityCallback): () => void {
    checkFunction("An observer", callback);
    const observer = subscribe(
      filter,
      new Observer(this.core, role, this.count++, filter, callback),
    );
    return () => {
      if (!observer.isSubscribed) return;
      observer.isSubscribed = false;
      for (const input of filter.inputs) input.removeWatcher(observer);
    };
  }

  /** Subscribes a callback that runs whenever an entity stops matching, even if its spawn fails. */
  addDisposer(filter: Filter, callback: EntityCallback, isEarly = false): Observer {
    const order = (isEarly ? EARLY_DISPOSE_ORDER : DISPOSE_ORDER) + this.count++;
    return subscribe(filter, new Observer(this.core, "dispose", order, filter, callback));
  }

  /**
   * Has a container lose the entities that stop matching and, if `isEager`, gain those that start.
   */
  addContainer(filter: Filter, container: Participant, isEager: boolean): void {
    const order = this.count++;
    this.containers.push(
      subscribe(filter, { role: "container", order, filter, isEager, container }),
    );
  }
}

function subscribe<Kind extends Watcher>(filter: Filter, watcher: Kind): Kind {
  for (const input of filter.inputs) input.addWatcher(watcher);
  return watcher;
}
