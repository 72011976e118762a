import { checkName, refuse } from "../base/arguments.js";
import { hide } from "../base/internals.js";
import type { StateHolder, StateStream } from "../base/state-stream.js";
import { coreOf, type World } from "../world/world.js";
import { runtimeOf, WaitQueue, type Runtime, type TaskInternals } from "./task-internals.js";

/**
 * The internals of `Flags`: 32 bits and the tasks that wait for them, like the event flag group of
 * a real-time kernel. Its masks are signed, so that V8 keeps them as small integers.
 */
export class FlagGroup extends WaitQueue implements StateHolder {
  readonly timeoutValue = 0;
  raised = 0;
  /** Every flag that a task waits for. It may also have some that no task waits for any longer. */
  private wanted = 0;

  constructor(
    runtime: Runtime,
    readonly label: string,
  ) {
    super(runtime);
  }

  /** Whether the flags that are up meet the condition of a task's wait. */
  satisfies(task: TaskInternals): boolean {
    const found = this.raised & task.mask;
    return task.needsAll ? found === task.mask : found !== 0;
  }

  tryGrant(task: TaskInternals): boolean {
    if (!this.satisfies(task)) return false;
    task.resumeValue = (this.raised & task.mask) >>> 0;
    task.hasAcquired = task.consumes;
    if (task.consumes) this.raised &= ~task.mask;
    return true;
  }

  override push(task: TaskInternals): void {
    this.wanted |= task.mask;
    super.push(task);
  }

  /**
   * Raises flags, and offers them to each waiting task in order, until the new ones are consumed.
   */
  raise(mask: number): void {
    const fresh = mask & ~this.raised & this.wanted;
    this.raised |= mask;
    // A heap gives up its tasks only from the top, so those left waiting go into a second heap.
    let unsatisfied = 0;
    let stillWanted = 0;
    while (this.root !== 0 && (this.raised & fresh) !== 0) {
      const task = this.runtime.at(this.root);
      if (this.tryGrant(task)) task.wake();
      else {
        this.unlink(task);
        unsatisfied = this.runtime.queues.meld(unsatisfied, task.slot);
        stillWanted |= task.mask;
      }
    }
    if (this.root === 0) this.wanted = stillWanted;
    this.meld(unsatisfied);
  }

  transferState(stream: StateStream): void {
    this.raised = stream.integer(this.raised);
  }

  reset(): void {
    this.raised = 0;
  }
}

/** Accepts a signed or an unsigned mask, since `1 << 31` is negative, and `2 ** 31` is not. */
export function checkMask(mask: number): void {
  if (typeof mask !== "number" || ((mask | 0) !== mask && mask >>> 0 !== mask)) {
    refuse("A mask of flags", "a whole number of 32 bits", mask);
  }
}

/** 32 flags that tasks can wait for: either a `TaskFlags`, or the flags of one task. */
export class Flags {
  /** The name of the `TaskFlags`, or of the task. */
  readonly name: string;
  readonly #group: FlagGroup;

  /** @internal */
  constructor(name: string, group: FlagGroup) {
    this.name = name;
    this.#group = group;
    hide(this, group);
  }

  /** The flags that are up, as an unsigned number. */
  get value(): number {
    return this.#group.raised >>> 0;
  }

  /**
   * Raises flags, and wakes the tasks that they satisfy, highest priority first. O(w log w) for w
   * waiting tasks, and O(1) if the flags are up already or nothing waits for them.
   */
  raise(mask: number): void {
    this.#group.runtime.core.lock.check();
    checkMask(mask);
    this.#group.raise(mask);
  }

  /** Lowers flags: all of them, by default. */
  clear(mask = -1): void {
    this.#group.runtime.core.lock.check();
    checkMask(mask);
    this.#group.raised &= ~mask;
  }

  /** Whose flags they are, as messages give it. */
  get [Symbol.toStringTag](): string {
    return this.#group.label;
  }
}

/** 32 flags that anything can raise, and that tasks can wait for. */
export class TaskFlags extends Flags {
  /** Adds flags, all down, to the world, under a name that nothing else there has. */
  constructor(world: World, name: string) {
    const core = coreOf(world);
    checkName(name, core.registry.names);
    const group = new FlagGroup(runtimeOf(core), `TaskFlags "${name}"`);
    super(name, group);
    // A restore writes the bits and wakes no task. Raising them again wakes the cosmetic tasks that
    // wait for flags which have come back up.
    core.afterRestore.add(() => {
      const { raised } = group;
      group.raised = 0;
      group.raise(raised);
    });
    core.registry.add({ name, state: group, saved: { kind: "flags", inner: group } });
  }
}
