import { checkFunction, checkName, refuse } from "../../base/arguments.js";
import { blame } from "../../base/blame.js";
import { DeferredError, fail, HookworkError } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { Subscribers } from "../../base/subscribers.js";
import { expireAll, type WalkContext } from "../queries/walks.js";
import { checkSystemNames, orderSystems } from "./order.js";
import {
  listOfNames,
  SystemEntry,
  type System,
  type SystemControl,
  type SystemOptions,
} from "./system.js";

/** Runs a world's systems in order, and keeps its clock. */
export class Schedule {
  tick = 0;
  time = 0;
  isStepping = false;
  /** The systems by name, in the order that they were added. */
  readonly systems = new Map<string, SystemEntry>();
  /**
   * The order that they run in. The array is replaced and never changed, so a step keeps the one it
   * began with.
   */
  order: readonly SystemEntry[] = [];
  /** These are called before `tick` advances, and after the step has ended, even in an error. */
  readonly beforeStep = new Subscribers<undefined>();
  readonly afterStep = new Subscribers<undefined>();
  /** These are called after each enabled system, once its deferred calls have been made too. */
  readonly afterSystem = new Subscribers<SystemEntry>();
  private readonly phases: readonly string[];
  private areNamesChecked = true;
  private readonly deferred = new DeferredCalls();
  private readonly errors = new DeferredError();
  private readonly stepErrors = new DeferredError();
  /** Passes a fraction to a state stream. */
  private readonly slot = new Float64Array(1);

  constructor(
    private readonly core: WalkContext,
    phases: readonly string[],
  ) {
    this.phases = listOfNames("A world's phases", phases);
    if (!Array.isArray(phases) || phases.length === 0 || new Set(phases).size < phases.length) {
      refuse("A world's phases", "an array of different names", phases);
    }
  }

  add(name: string, system: System, options: SystemOptions): SystemControl {
    checkName(name, this.systems);
    const entry = new SystemEntry(name, system, options, this.phases, this.remove);
    this.order = orderSystems(new Map(this.systems).set(name, entry));
    this.systems.set(name, entry);
    this.areNamesChecked = false;
    return entry.control;
  }

  defer<Arg>(call: (arg: Arg) => unknown, arg: Arg): void {
    checkFunction("A deferred call", call);
    if (this.isStepping) this.deferred.push(call, arg);
    else call(arg);
  }

  step(dt: number): void {
    if (!Number.isFinite(dt) || dt < 0) refuse("A step's dt", "a finite number, 0 or more", dt);
    if (this.isStepping) {
      fail("REENTRANT_CALL", "world.step was called during a step. Call it after that one ends.");
    }
    this.core.lock.check();
    if (!this.areNamesChecked) checkSystemNames(this.systems);
    this.areNamesChecked = true;
    if (this.beforeStep.all.length !== 0) this.beforeStep.call(undefined, this.stepErrors);
    try {
      this.advance(dt);
    } catch (error) {
      this.stepErrors.keep(error);
    }
    if (this.afterStep.all.length !== 0) this.afterStep.call(undefined, this.stepErrors);
    this.stepErrors.rethrow();
  }

  private advance(dt: number): void {
    const { entities, iterators } = this.core;
    this.isStepping = true;
    this.tick++;
    this.time += dt;
    const { order } = this;
    // eslint-disable-next-line no-restricted-syntax -- V8 would allocate to pass `dt` through a scoped call.
    entities.hold();
    try {
      // Time is added before any system runs, so that none loses it if the step ends in an error.
      for (let i = 0; i < order.length; i++) if (order[i].every !== 1) order[i].elapsed += dt;
      for (let i = 0; i < order.length; i++) this.runIfDue(order[i], dt);
    } finally {
      expireAll(iterators);
      this.isStepping = false;
      entities.endHold();
    }
  }

  /**
   * A restore neither adds nor removes systems. It restores the state of those that the snapshot
   * had.
   */
  transferState(stream: StateStream): void {
    const { order: present, slot } = this;
    this.tick = stream.reference(this.tick);
    slot[0] = this.time;
    stream.number(slot);
    this.time = slot[0];
    for (let i = 0; stream.isRestoring && i < present.length; i++) present[i].elapsed = 0;
    for (let i = 0, order = stream.reference(present); i < order.length; i++) {
      order[i].isEnabled = stream.reference(order[i].isEnabled);
      slot[0] = order[i].elapsed;
      stream.number(slot);
      order[i].elapsed = slot[0];
    }
  }

  private runIfDue(system: SystemEntry, dt: number): void {
    if (system.every === 1) return this.run(system, dt);
    if (this.tick % system.every !== system.offset) return;
    const { elapsed } = system;
    system.elapsed = 0;
    this.run(system, elapsed);
  }

  private run(system: SystemEntry, dt: number): void {
    const { run, when } = system;
    if (!system.isEnabled || system.isRemoved) return;
    try {
      if (when === undefined || when()) run(dt);
    } catch (error) {
      this.errors.keep(blame(error, system.label, "SYSTEM_FAILED"));
    }
    if (this.deferred.length !== 0) this.deferred.flush(system.name, this.errors);
    if (this.afterSystem.all.length !== 0) this.afterSystem.call(system, this.errors);
    this.errors.rethrow();
  }

  private readonly remove = (entry: SystemEntry): boolean => {
    const { name } = entry;
    if (entry.isRemoved) return false;
    entry.isRemoved = true;
    this.systems.delete(name);
    for (const { before, after, removedNames } of this.systems.values()) {
      if (before.includes(name) || after.includes(name)) removedNames.add(name);
    }
    // The rest are not sorted again, so that the systems before and after it keep their places.
    this.order = this.order.filter((other) => other !== entry);
    return true;
  };
}

/**
 * If deferred calls defer more than this many further calls, they are taken to be an endless loop.
 */
const MAX_NESTED_DEFERS = 4_000_000;

const culpritIn = (system: string): string => `A call deferred by system "${system}"`;

/** The calls that wait for the current system to end. */
class DeferredCalls {
  /** How many items of `pairs` are in use, which is twice the number of calls. */
  length = 0;
  /** Pairs of a function and its argument. The array keeps its size, so as not to allocate. */
  private readonly pairs: unknown[] = [];

  push(call: (arg: never) => unknown, arg: unknown): void {
    this.pairs[this.length++] = call;
    this.pairs[this.length++] = arg;
  }

  /** Makes every call, including those deferred meanwhile. Their errors name `system`. */
  flush(system: string, errors: DeferredError): void {
    const { pairs } = this;
    const limit = this.length + 2 * MAX_NESTED_DEFERS;
    for (let i = 0; i < this.length && this.length <= limit; i += 2) {
      const call = pairs[i] as (arg: unknown) => unknown;
      try {
        call(pairs[i + 1]);
      } catch (error) {
        errors.keep(blame(error, culpritIn(system), "SYSTEM_FAILED"));
      }
    }
    if (this.length > limit) {
      const message = `deferred calls have deferred over ${MAX_NESTED_DEFERS} more. Use a system.`;
      errors.keep(new HookworkError("REENTRANT_CALL", `${culpritIn(system)}: ${message}`));
      pairs.length = 0;
    }
    pairs.fill(undefined, 0, this.length);
    this.length = 0;
  }
}
