import { describe, describeThrown, HookworkError } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerContext, ContainerMembership } from "../common/context.js";
import type { CustomStructure } from "./custom-structure.js";

// For `callLocked`, which would otherwise need a closure to call a method.
const prepare = (structure: CustomStructure, e: Entity): void => structure.prepare?.(e);
const link = (structure: CustomStructure, e: Entity): void => structure.link(e);
const unlink = (structure: CustomStructure, e: Entity): void => structure.unlink(e);
const isCurrent = (structure: CustomStructure, e: Entity): unknown => structure.isCurrent?.(e);
const next = (structure: CustomStructure, e: Entity): unknown => structure.next?.(e);
const check = (structure: CustomStructure): void => structure.check?.();
const save = (structure: CustomStructure): unknown => structure.save?.();
const load = (structure: CustomStructure, data: unknown): void => structure.load?.(data);

const messageOf = (error: unknown): string =>
  describeThrown(error instanceof Error ? error.message : error);

/**
 * Makes every call to a user's structure. `link` and `unlink` run when a change can no longer be
 * called off, so what they throw is kept, and thrown by every later use of the structure.
 */
export class Guard<S extends CustomStructure = CustomStructure> {
  /** While set, the structure is not told of those that join, since it has them already. */
  isMuted = false;
  private readonly core: ContainerContext;
  private fault: HookworkError | undefined = undefined;

  constructor(
    private readonly membership: ContainerMembership,
    private readonly structure: S,
  ) {
    this.core = membership.core;
  }

  /** The structure, unless it has failed. */
  get sound(): S {
    this.checkSound();
    return this.structure;
  }

  checkSound(): void {
    if (this.fault !== undefined) throw this.fault;
  }

  prepare(entity: Entity): void {
    if (!this.isMuted) this.core.lock.run(prepare, this.sound, entity);
  }

  isCurrent(entity: Entity): boolean {
    return Boolean(this.core.lock.run(isCurrent, this.sound, entity));
  }

  check(): void {
    this.core.lock.run(check, this.sound);
  }

  link(entity: Entity): void {
    if (!this.isMuted) this.attempt("link", link, entity);
  }

  unlink(entity: Entity): void {
    this.attempt("unlink", unlink, entity);
  }

  /** The one of `linked` that the structure puts after `entity`, or `NONE`. Never throws. */
  next(entity: Entity, linked: { has(entity: Entity): boolean }): Entity {
    const after = this.isMuted ? NONE : this.attempt("next", next, entity);
    if (after === NONE || this.fault !== undefined) return NONE;
    const other = after as Entity;
    if (this.core.entities.isAlive(other) && other !== entity && linked.has(other)) return other;
    this.fail(
      `next(${entity}) returned ${describe(after)}. It must return another member, or NONE`,
    );
    return NONE;
  }

  save(): unknown {
    return this.core.lock.run(save, this.sound);
  }

  /** Replaces all that the structure holds, and so mends one that has failed. Never throws. */
  load(data: unknown): void {
    this.fault = undefined;
    try {
      this.core.lock.run(load, this.structure, data);
    } catch (error) {
      this.fail(`load threw ${messageOf(error)}. It must take whatever save returns`, error);
    }
  }

  private attempt(name: string, call: (structure: S, e: Entity) => unknown, e: Entity): unknown {
    if (this.fault !== undefined) return undefined;
    try {
      return this.core.lock.run(call, this.structure, e);
    } catch (error) {
      const thrown = messageOf(error);
      this.fail(`${name}(${e}) threw ${thrown}. To refuse an entity, throw from prepare`, error);
      return undefined;
    }
  }

  private fail(fault: string, cause?: unknown): void {
    const message = `${this.membership.label} is corrupt: its structure's ${fault}.`;
    this.fault = new HookworkError("BROKEN_INVARIANT", message);
    this.fault.cause = cause;
  }
}
