import * as linkedList from "../algorithms/list.js";
import { checkFunction } from "../base/arguments.js";
import { DYING } from "../world/entities/entities.js";
import { NONE, STOP, type Entity } from "../world/entities/entity.js";
import { Filter } from "../world/membership/filter.js";
import { Membership } from "../world/membership/membership.js";
import { Walks, type WalkContext } from "../world/queries/walks.js";
import { terminate } from "./execution.js";
import type { Runtime, TaskInternals } from "./task-internals.js";
import { facadeOf, type Task } from "./task.js";

const NO_TASKS: readonly TaskInternals[] = [];

/**
 * Lists the live tasks of one scheduler in order of starting, and cancels an entity's tasks when
 * that entity is destroyed.
 */
export class TaskLists {
  /** List 0 has every task. */
  readonly all: SlotLists;
  /** A list for each entity, of the tasks that it owns. */
  readonly owned: SlotLists;
  /** The entities that own a task. A dying entity stays a member until its destroy removes it. */
  readonly owners: Membership;
  private started = 0;

  constructor(
    private readonly runtime: Runtime,
    label: string,
  ) {
    const { core } = runtime;
    this.all = new SlotLists(core, 1);
    this.owned = new SlotLists(core, core.capacity + 1);
    this.owners = new Membership(core, label);
    const filter = new Filter(core, [this.owners]);
    core.watchers.observe("remove", filter, this.cancelTasksOf);
    // If an entity dies while it is being spawned, only disposers are called. This one is early, so
    // that `finally` blocks run before the `dispose` of any component.
    core.watchers.addDisposer(filter, this.cancelTasksOf, true);
  }

  /** Lists a new task. If its entity is dying, or a restore forbids it, marks it as cancelled. */
  add(task: TaskInternals): void {
    const { entity, slot } = task;
    task.startOrder = this.started++;
    this.all.append(0, slot);
    if (this.runtime.core.entities.is(entity, DYING) || task.isCancelledByRestore()) {
      task.pendingOutcome = "cancelled";
      return;
    }
    if (entity === NONE) return;
    task.isOwned = true;
    this.owned.append(entity, slot);
    // `owners` is changed without the mutator, so that its observers are called only by a destroy.
    if (!this.owners.has(entity)) this.owners.add(entity);
  }

  remove(task: TaskInternals): void {
    this.disown(task);
    this.all.unlink(0, task.slot);
  }

  /** Takes a task out of its entity's list, if it is there. */
  disown(task: TaskInternals): void {
    const { entity } = task;
    if (!task.isOwned) return;
    task.isOwned = false;
    this.owned.unlink(entity, task.slot);
    if (this.owned.counts[entity] !== 0 || this.runtime.core.entities.is(entity, DYING)) return;
    this.owners.delete(entity);
  }

  /** The live tasks, in order of starting. */
  toArray(): readonly TaskInternals[] {
    const { all, runtime } = this;
    if (all.counts[0] === 0) return NO_TASKS;
    const tasks: TaskInternals[] = [];
    for (let slot = all.first(0); slot !== 0; slot = all.next(slot)) tasks.push(runtime.at(slot));
    return tasks;
  }

  /**
   * A safe walk over the tasks that `owner` owns, or over all if that is `undefined`. It stops at
   * the first task started meanwhile.
   */
  each<Arg>(owner: Entity | undefined, visit: (task: Task, arg: Arg) => unknown, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { started } = this;
    const lists = owner === undefined ? this.all : this.owned;
    const { walks } = lists;
    // `walks.each` visits slots, and turning those into tasks would take a closure for each call.
    const walk = walks.open(lists.first(owner ?? 0));
    try {
      for (let slot = walks.advance(walk); slot !== 0; slot = walks.advance(walk)) {
        const task = this.runtime.at(slot);
        if (task.startOrder >= started || visit(facadeOf(task), arg) === STOP) return;
      }
    } finally {
      walks.close(walk);
    }
  }

  private readonly cancelTasksOf = (entity: Entity): void => {
    let firstError: Error | undefined;
    while (this.owned.first(entity) !== 0) {
      const task = this.runtime.at(this.owned.first(entity));
      this.disown(task);
      const error = terminate(task, "cancelled");
      firstError ??= error;
    }
    if (firstError !== undefined) throw firstError;
  };
}

/**
 * A fixed number of doubly linked lists of task slots. Unlike those of `OwnedLists`, the links grow
 * to fit the highest slot, since a world has no limit on its tasks.
 */
class SlotLists {
  readonly counts: Int32Array;
  readonly walks: Walks;
  private readonly ends: Int32Array;
  private links = new Int32Array(0);

  constructor(core: WalkContext, lists: number) {
    this.counts = new Int32Array(lists);
    this.ends = new Int32Array(lists * linkedList.STRIDE);
    this.walks = new Walks(core, this);
  }

  first(list: number): number {
    return linkedList.first(this.ends, list);
  }

  next(slot: number): number {
    return linkedList.next(this.links, slot);
  }

  prev(slot: number): number {
    return linkedList.prev(this.links, slot);
  }

  /** Amortised O(1). */
  append(list: number, slot: number): void {
    const { links } = this;
    if (slot * linkedList.STRIDE >= links.length) {
      this.links = new Int32Array(2 * slot * linkedList.STRIDE);
      this.links.set(links);
    }
    linkedList.link(this.links, this.ends, list, 0, slot);
    this.counts[list]++;
  }

  unlink(list: number, slot: number): void {
    this.walks.leaving(slot);
    linkedList.unlink(this.links, this.ends, list, slot);
    this.counts[list]--;
  }

  /** The slots of a list, or `undefined` if its links and its count disagree. O(n). */
  audit(list: number): number[] | undefined {
    const slots: number[] = [];
    for (let slot = this.first(list); slot !== 0; slot = this.next(slot)) {
      if (this.prev(slot) !== (slots.at(-1) ?? 0)) return undefined;
      slots.push(slot);
    }
    const isSound = linkedList.last(this.ends, list) === (slots.at(-1) ?? 0);
    return isSound && slots.length === this.counts[list] ? slots : undefined;
  }
}
