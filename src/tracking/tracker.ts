import { AscendingSet } from "../algorithms/ascending-set.js";
import { checkOptions, refuse } from "../base/arguments.js";
import type { AnyComponent } from "../world/components/component.js";
import type { Store } from "../world/components/store.js";
import type { Core, PendingRestore } from "../world/core.js";
import { DYING, SPAWNING } from "../world/entities/entities.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import type { Filter } from "../world/membership/filter.js";
import { Formula, type Term } from "../world/membership/terms.js";
import { filterOf } from "../world/queries/lazy-query.js";
import type { Query } from "../world/queries/query.js";
import { coreOf, type World } from "../world/world.js";
import { ListBuffer, type TrackedList } from "./tracked-list.js";

/** The options of a `Tracker`. */
export interface TrackerOptions {
  /** The components whose changes count. By default, those that the query requires. */
  readonly changes?: readonly AnyComponent[] | undefined;
}

/** What happened between two looks. The same object and lists come back from every look. */
export interface TrackedChanges {
  /**
   * The entities that stopped matching. Handle them first: one may be dead, or in `entered` too.
   */
  readonly left: TrackedList;
  /** The entities that have started to match, and still do. */
  readonly entered: TrackedList;
  /**
   * The entities that matched throughout, and had a watched component set, touched, added or
   * removed.
   */
  readonly changed: TrackedList;
}

/**
 * Collects the entities that enter a query, leave it or change, for one reader to `look` at later.
 */
export class Tracker {
  readonly #filter: Filter<Core>;
  /** The entities that match, as far as its observers have been told. */
  readonly #present: AscendingSet;
  readonly #left: ListBuffer;
  readonly #entered: ListBuffer;
  readonly #changed: ListBuffer;
  readonly #changes: TrackedChanges;
  readonly #subscriptions: (() => void)[];
  /**
   * How many of the transactions that were open when it was made may still be open. Those chose
   * their observers before it subscribed, so they can remove an entity without telling it.
   */
  #earlierTransactions: number;

  /** The entities that match now count as having entered. O(the highest entity). */
  constructor(world: World, source: Term | Query, options: TrackerOptions = {}) {
    const core = coreOf(world);
    const filter = (this.#filter = filterOf(core, source));
    checkOptions("a Tracker", options, ["changes"]);
    const required = filter.clauses.flatMap((clause) =>
      clause instanceof Formula ? [] : (core.components.storeWithId(clause.id) ?? []),
    );
    const stores = options.changes === undefined ? required : storesOf(core, options.changes);
    this.#earlierTransactions = core.mutator.depth;
    this.#present = new AscendingSet(core.capacity);
    this.#left = new ListBuffer(core);
    this.#entered = new ListBuffer(core);
    this.#changed = new ListBuffer(core);
    this.#changes = Object.freeze({
      left: this.#left.list,
      entered: this.#entered.list,
      changed: this.#changed.list,
    });

    this.#subscriptions = [
      core.watchers.observe("add", filter, this.#enter),
      core.watchers.observe("remove", filter, this.#leave),
      core.beforeRestore.add(this.#beforeRestore),
      core.afterRestore.add(this.#rescan),
      ...stores.map((store) => store.changeObservers.add(this.#change)),
    ];
    // A watched component that the query does not require can come and go while an entity matches.
    for (const { filter } of stores.filter((store) => !required.includes(store))) {
      this.#subscriptions.push(
        core.watchers.observe("add", filter, this.#change),
        core.watchers.observe("remove", filter, this.#change),
      );
    }
    this.#rescan();
  }

  /** Fills the lists with what has happened since the previous look. O(their lengths). */
  look(): TrackedChanges {
    // An entity that was already leaving when the tracker was made stops matching with no call to
    // `#leave`. Test again every entity to which that could have happened.
    const unverified = this.#earlierTransactions === 0 ? this.#entered.pending : this.#present;
    const { mutator } = this.#filter.core;
    this.#earlierTransactions = Math.min(this.#earlierTransactions, mutator.depth);
    for (let e = unverified.first(); e !== NONE; e = unverified.next(e)) {
      if (!this.#filter.test(e)) this.#leave(e);
    }
    this.#left.publish();
    this.#entered.publish();
    this.#changed.publish();
    return this.#changes;
  }

  /** Stops tracking, and empties the lists. Until then the world keeps the tracker alive. */
  close(): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
    this.#earlierTransactions = 0;
    // The first look publishes what was pending, and the second replaces that with nothing.
    this.look();
    this.look();
  }

  /** An entity that a restore destroys has left, even if another takes its number and matches. */
  readonly #beforeRestore = (restore: PendingRestore): void => {
    const present = this.#present;
    for (let e = present.first(); e !== NONE; e = present.next(e)) {
      if (!restore.survives(e)) this.#leave(e);
    }
  };

  /** Compares `#present` with the world. An entity in both counts as changed, since it may have. */
  readonly #rescan = (): void => {
    const { entities } = this.#filter.core;
    for (let e = 1; e <= entities.highest; e++) {
      if (!this.#filter.test(e) || entities.is(e, SPAWNING | DYING)) this.#leave(e);
      else if (this.#present.has(e)) this.#change(e);
      else this.#enter(e);
    }
  };

  readonly #enter = (entity: Entity): void => {
    // An entity that is still present must have left unobserved, as `look` explains.
    this.#leave(entity);
    this.#present.add(entity);
    this.#entered.addPending(entity);
  };

  readonly #leave = (entity: Entity): void => {
    if (!this.#present.has(entity)) return;
    this.#present.delete(entity);
    this.#changed.delete(entity);
    // If it entered since the last look, the reader never saw it, and need not be told that it
    // left.
    if (!this.#entered.delete(entity)) this.#left.addPending(entity);
  };

  readonly #change = (entity: Entity): void => {
    if (this.#present.has(entity) && !this.#entered.pending.has(entity)) {
      this.#changed.addPending(entity);
    }
  };
}

function storesOf(core: Core, components: readonly AnyComponent[]): Store[] {
  const given: unknown = components;
  if (!Array.isArray(given)) refuse("A Tracker's changes", "an array of components", given);
  return components.map((component) => core.components.storeOf(component));
}
