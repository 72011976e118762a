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
import { Backlog, type TrackedList } from "./tracked-list.js";

/** The options of a `Tracker`. */
export interface TrackerOptions {
  /** The components whose changes count. By default, those that the query requires. */
  readonly changes?: readonly AnyComponent[] | undefined;
}

/** What happened between two looks. The same object and lists come back from every look. */
export interface TrackedChanges {
  /** Those that have stopped matching. They may be dead, or be in `entered` too: handle these first. */
  readonly left: TrackedList;
  /** Those that have started to match, and still do. */
  readonly entered: TrackedList;
  /** Those that have matched throughout, and had a watched component set, touched, added or removed. */
  readonly changed: TrackedList;
}

/** One reader's record of who has entered, left or changed in a query since it last looked. */
export class Tracker {
  readonly #filter: Filter<Core>;
  /** Those that it has heard of as matching. */
  readonly #present: AscendingSet;
  readonly #left: Backlog;
  readonly #entered: Backlog;
  readonly #changed: Backlog;
  readonly #changes: TrackedChanges;
  readonly #subscriptions: (() => void)[];
  /** How many of the changes that were under way when it was made may be so still. */
  #unheardDepth: number;

  /** Whoever matches now counts as having entered. O(the highest entity). */
  constructor(world: World, source: Term | Query, options: TrackerOptions = {}) {
    const core = coreOf(world);
    const filter = (this.#filter = filterOf(core, source));
    checkOptions("a Tracker", options, ["changes"]);
    const required = filter.clauses.flatMap((c) =>
      c instanceof Formula ? [] : (core.components.storeWithId(c.id) ?? []),
    );
    const stores = options.changes === undefined ? required : storesOf(core, options.changes);
    this.#unheardDepth = core.mutator.depth;
    this.#present = new AscendingSet(core.capacity);
    const [left, entered, changed] = [new Backlog(core), new Backlog(core), new Backlog(core)];
    [this.#left, this.#entered, this.#changed] = [left, entered, changed];
    this.#changes = Object.freeze({
      left: left.list,
      entered: entered.list,
      changed: changed.list,
    });

    this.#subscriptions = [
      core.watchers.observe("add", filter, this.#enter),
      core.watchers.observe("remove", filter, this.#leave),
      core.beforeRestore.add(this.#dropMortals),
      core.afterRestore.add(this.#catchUp),
      ...stores.map((store) => store.changeObservers.add(this.#change)),
    ];
    for (const { filter } of stores.filter((store) => !required.includes(store))) {
      this.#subscriptions.push(
        core.watchers.observe("add", filter, this.#change),
        core.watchers.observe("remove", filter, this.#change),
      );
    }
    this.#catchUp();
  }

  /** Fills the lists with what has happened since the look before. O(their lengths). */
  look(): TrackedChanges {
    const doubtful = this.#unheardDepth === 0 ? this.#entered.pending : this.#present;
    this.#unheardDepth = Math.min(this.#unheardDepth, this.#filter.core.mutator.depth);
    // One that was on its way out when the tracker was made has left without a word.
    for (let e = doubtful.first(); e !== NONE; e = doubtful.next(e)) {
      if (!this.#filter.test(e)) this.#leave(e);
    }
    this.#left.advance();
    this.#entered.advance();
    this.#changed.advance();
    return this.#changes;
  }

  /** Stops tracking, and empties the lists. Until then the world keeps the tracker alive. */
  close(): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
    this.#unheardDepth = 0;
    this.look();
    this.look();
  }

  readonly #dropMortals = (rewinding: PendingRestore): void => {
    const present = this.#present;
    for (let e = present.first(); e !== NONE; e = present.next(e)) {
      if (!rewinding.survives(e)) this.#leave(e);
    }
  };

  /** Compares what it has heard with the world, in which any value may have changed. */
  readonly #catchUp = (): void => {
    const { entities } = this.#filter.core;
    for (let e = 1; e <= entities.highest; e++) {
      if (!this.#filter.test(e) || entities.is(e, SPAWNING | DYING)) this.#leave(e);
      else if (this.#present.has(e)) this.#change(e);
      else this.#enter(e);
    }
  };

  readonly #enter = (entity: Entity): void => {
    // If it is present, it has left without a word: see `look`.
    this.#leave(entity);
    this.#present.add(entity);
    this.#entered.note(entity);
  };

  readonly #leave = (entity: Entity): void => {
    if (!this.#present.has(entity)) return;
    this.#present.delete(entity);
    this.#changed.strike(entity);
    if (!this.#entered.strike(entity)) this.#left.note(entity);
  };

  readonly #change = (entity: Entity): void => {
    if (this.#present.has(entity) && !this.#entered.pending.has(entity)) this.#changed.note(entity);
  };
}

function storesOf(core: Core, components: readonly AnyComponent[]): Store[] {
  const given: unknown = components;
  if (!Array.isArray(given)) refuse("A Tracker's changes", "an array of components", given);
  return components.map((component) => core.components.storeOf(component));
}
