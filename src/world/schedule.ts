import { checkFunction, checkName, refuse } from "./arguments.js";
import type { Core } from "./core.js";
import { fail } from "./errors.js";

/** One part of a step. `dt` is what was passed to `world.step`; the result is ignored. */
export type System = (dt: number) => unknown;

/** A world's systems, and its clock. */
export class Schedule {
  tick = 0;
  time = 0;
  private readonly names = new Set<string>();
  private readonly systems: System[] = [];
  private isStepping = false;

  constructor(private readonly core: Core) {}

  add(name: string, system: System): void {
    checkName(name, this.names);
    checkFunction(`System "${name}"`, system);
    this.names.add(name);
    this.systems.push(system);
  }

  step(dt: number): void {
    const { entities, iterators } = this.core;
    if (!Number.isFinite(dt) || dt < 0) refuse("A step's dt", "a finite number, 0 or more", dt);
    if (this.isStepping) {
      fail("REENTRANT_CALL", "world.step was called during a step. Call it after that one ends.");
    }
    this.core.checkUnlocked();
    this.isStepping = true;
    this.tick++;
    this.time += dt;
    entities.hold();
    try {
      for (let i = 0, count = this.systems.length; i < count; i++) {
        const system = this.systems[i];
        system(dt);
      }
    } finally {
      while (iterators.length > 0) iterators[iterators.length - 1].expire();
      entities.release();
      this.isStepping = false;
    }
  }
}
