import type { StateStream } from "../../base/state-stream.js";
import { checkFunction, checkName, refuse } from "../../base/arguments.js";
import { blame } from "../../base/blame.js";
import type { Core } from "../core.js";
import { DeferredCalls } from "./deferred.js";
import { DeferredError, fail } from "../../base/errors.js";
import { Subscribers } from "../../base/subscribers.js";
import { checkSystemNames, orderSystems } from "./order.js";
import { listOfNames, SystemEntry } from "./system.js";
import type { System, SystemControl, SystemOptions } from "./system.js";
import { expireAll } from "../queries/iterator.js";

/** A world's systems, and its clock. */
export class Schedule {
  tick = 0;
  time = 0;
  isStepping = false;
  /** The systems by name, in the order that they were added. */
  readonly systems = new Map<string, SystemEntry>();
  /** The order that they run in. It is replaced, never changed, so a step keeps the one it began with. */
  order: readonly SystemEntry[] = [];
  /** Hear of each step before `tick` advances, and once it has ended, in an error or not. */
  readonly beforeStep = new Subscribers<undefined>();
  readonly afterStep = new Subscribers<undefined>();
  /** Hear of each system that was switched on, once its turn and its deferred calls are over. */
  readonly afterSystem = new Subscribers<SystemEntry>();
  private readonly phases: readonly string[];
  private areNamesChecked = true;
  private readonly deferred = new DeferredCalls();
  private readonly errors = new DeferredError();
  private readonly stepErrors = new DeferredError();
  private readonly slot = new Float64Array(1);

  constructor(
    private readonly core: Core,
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
    this.core.checkUnlocked();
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
    entities.hold();
    try {
      // Beforehand, so that a step that ends in an error loses no one's time.
      for (let i = 0; i < order.length; i++) if (order[i].every !== 1) order[i].elapsed += dt;
      for (let i = 0; i < order.length; i++) this.giveTurn(order[i], dt);
    } finally {
      expireAll(iterators);
      this.isStepping = false;
      entities.release();
    }
  }

  /** Systems are definitions, which a restore neither adds nor removes. */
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

  private giveTurn(system: SystemEntry, dt: number): void {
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
    for (const { before, after, excused } of this.systems.values()) {
      if (before.includes(name) || after.includes(name)) excused.add(name);
    }
    // Not ordered anew, so that those that ran on either side of it keep their places.
    this.order = this.order.filter((other) => other !== entry);
    return true;
  };
}
