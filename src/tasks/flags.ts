import { checkName, refuse } from "../base/arguments.js";
import { coreOf, type World } from "../world/world.js";
import { FlagGroup } from "./flag-group.js";
import { enlistFlags } from "./flags-state.js";
import { kernelOf } from "./runtime.js";

const groups = /* @__PURE__ */ new WeakMap<Flags, FlagGroup>();

/** The inside of a set of flags. Throws for anything else. */
export const groupOf = (flags: Flags): FlagGroup =>
  groups.get(flags) ??
  refuse("The flags to wait for", "a TaskFlags, or the flags of a task", flags);

/** Bit 31 may come either way: `1 << 31` is negative, and `2 ** 31` is not. */
export function checkMask(mask: number): void {
  if (typeof mask !== "number" || ((mask | 0) !== mask && mask >>> 0 !== mask)) {
    refuse("A mask of flags", "a whole number of 32 bits", mask);
  }
}

/** 32 flags, whether the world's or a task's own. */
export class Flags {
  /** The name of the `TaskFlags`, or of the task. */
  readonly name: string;
  readonly #group: FlagGroup;

  /** @internal */
  constructor(name: string, group: FlagGroup) {
    this.name = name;
    this.#group = group;
    groups.set(this, group);
  }

  /** The flags that are up, as an unsigned number. */
  get value(): number {
    return this.#group.raised >>> 0;
  }

  /**
   * Raises flags, and wakes the tasks that they satisfy, best first. O(w log w) for w waiting tasks,
   * and O(1) if the flags are up already or nothing waits for them.
   */
  raise(mask: number): void {
    this.#group.kernel.core.lock.check();
    checkMask(mask);
    this.#group.raise(mask);
  }

  /** Lowers flags: all of them, by default. */
  clear(mask = -1): void {
    this.#group.kernel.core.lock.check();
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

    super(name, new FlagGroup(kernelOf(core), `TaskFlags "${name}"`));
    enlistFlags(name, groupOf(this));
  }
}
