import { checkFunction } from "../base/arguments.js";
import { DYING } from "../world/entities/entities.js";
import { NONE, STOP, type Entity } from "../world/entities/entity.js";
import { Filter } from "../world/membership/filter.js";
import { Membership } from "../world/membership/membership.js";
import { end } from "./execution.js";
import type { Kernel } from "./runtime.js";
import type { TaskRecord } from "./task-internals.js";
import { SlotLists } from "./slot-lists.js";
import type { Task } from "./task.js";

const NO_TASKS: readonly TaskRecord[] = [];

/** The live tasks of one scheduler in order of starting: all in one list, and each entity's own. */
export class Roster {
  readonly all: SlotLists;
  readonly owned: SlotLists;
  /** The entities that own a task. One that is dying stays until it is erased. */
  readonly owners: Membership;
  private started = 0;

  constructor(
    private readonly kernel: Kernel,
    label: string,
  ) {
    const { core } = kernel;
    this.all = new SlotLists(core, 1);
    this.owned = new SlotLists(core, core.capacity + 1);
    this.owners = new Membership(core, label);
    const filter = new Filter(core, [this.owners]);
    core.watchers.observe("remove", filter, this.cancelAll);
    // Of an entity that dies unborn only disposers hear. This one comes before any component's.
    core.watchers.addDisposer(filter, this.cancelAll, true);
  }

  add(task: TaskRecord): void {
    const { entity, slot } = task;
    task.serial = this.started++;
    this.all.append(0, slot);
    if (this.kernel.core.entities.is(entity, DYING) || this.kernel.isDoomed(task)) {
      task.ending = "cancelled";
      return;
    }
    if (entity === NONE) return;
    task.isOwned = true;
    this.owned.append(entity, slot);
    // Not through `core.changes`: the observers above are to hear only of destruction.
    if (!this.owners.has(entity)) this.owners.add(entity);
  }

  remove(task: TaskRecord): void {
    this.disown(task);
    this.all.unlink(0, task.slot);
  }

  /** Takes a task out of its entity's list, if it is there. */
  disown(task: TaskRecord): void {
    const { entity } = task;
    if (!task.isOwned) return;
    task.isOwned = false;
    this.owned.unlink(entity, task.slot);
    if (this.owned.counts[entity] !== 0 || this.kernel.core.entities.is(entity, DYING)) return;
    this.owners.delete(entity);
  }

  /** The live tasks, in order of starting. */
  list(): readonly TaskRecord[] {
    const { all, kernel } = this;
    if (all.counts[0] === 0) return NO_TASKS;
    const tasks: TaskRecord[] = [];
    for (let slot = all.first(0); slot !== 0; slot = all.next(slot)) tasks.push(kernel.at(slot));
    return tasks;
  }

  /** A safe walk over one list of `all` or `owned`. */
  each<Arg>(
    lists: SlotLists,
    list: number,
    visit: (task: Task, arg: Arg) => unknown,
    arg: Arg,
  ): void {
    checkFunction("The callback of a walk", visit);
    const { started } = this;
    const { walks } = lists;
    const walk = walks.open(lists.first(list));
    try {
      for (let slot = walks.advance(walk); slot !== 0; slot = walks.advance(walk)) {
        const { serial, task } = this.kernel.at(slot);
        if (serial >= started || visit(task, arg) === STOP) return;
      }
    } finally {
      walks.close(walk);
    }
  }

  private readonly cancelAll = (entity: Entity): void => {
    let first: Error | undefined;
    while (this.owned.first(entity) !== 0) {
      const task = this.kernel.at(this.owned.first(entity));
      this.disown(task);
      const error = end(task, "cancelled");
      first ??= error;
    }
    if (first !== undefined) throw first;
  };
}
