/** The interface of a user's own structure, and the class through which the library calls one. */
import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { describe, describeThrown, fail, HookworkError } from "../../base/errors.js";
import { copyData, type Data } from "../../base/plain-data.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerContext, ContainerMembership } from "../common/context.js";

/** The part of a `CustomContainer` that you write. It may read the world, but not change it. */
export interface CustomStructure {
  /** Refuses an entity by throwing, before it is linked or relinked. It must change nothing. */
  prepare?(entity: Entity): void;
  /** Takes an entity in, and copies whatever `unlink` will need. It must not throw. */
  link(entity: Entity): void;
  /** Lets go of a member, whose components may have changed or gone. It must not throw. */
  unlink(entity: Entity): void;
  /** Whether a member's copies still match its components, so that it need not be relinked. */
  isCurrent?(entity: Entity): boolean;
  /** The member after this one, or `NONE`. Without it, walks go in ascending numbers. */
  next?(entity: Entity): Entity;
  /** Throws if the structure breaks its own invariants. `world.check()` calls it. */
  check?(): void;
  /** All of its state as plain data, for snapshots and saves. The caller copies it. */
  save?(): unknown;
  /** Replaces all of its state with a copy of what `save` returned, which it may keep. */
  load?(data: unknown): void;
}

/**
 * Checks the `structure` option. It needs `link` and `unlink`, and either both or neither of `save`
 * and `load`.
 */
export function checkStructure(label: string, structure: CustomStructure): void {
  if (!isObject(structure)) {
    refuse(`The structure of ${label}`, "an object with link and unlink methods", structure);
  }
  const saves = structure.save !== undefined || structure.load !== undefined;
  for (const name of ["link", "unlink", "prepare", "isCurrent", "next", "check", "save", "load"]) {
    const method: unknown = Reflect.get(structure, name);
    const isRequired =
      name === "link" || name === "unlink" || (saves && (name === "save" || name === "load"));
    if (isRequired || method !== undefined) checkFunction(`structure.${name} of ${label}`, method);
  }
}

// These let `lock.run` call a method of the structure without a new closure.
const prepare = (structure: CustomStructure, e: Entity): void => structure.prepare?.(e);
const link = (structure: CustomStructure, e: Entity): void => structure.link(e);
const unlink = (structure: CustomStructure, e: Entity): void => structure.unlink(e);
const isCurrent = (structure: CustomStructure, e: Entity): unknown => structure.isCurrent?.(e);
const next = (structure: CustomStructure, e: Entity): unknown => structure.next?.(e);
const check = (structure: CustomStructure): void => structure.check?.();
const save = (structure: CustomStructure): unknown => structure.save?.();
const load = (structure: CustomStructure, data: unknown): void => structure.load?.(data);

/** What a structure's `save` returned. It is wrapped, because `undefined` is valid data too. */
export interface Saved {
  readonly data: Data;
}

const messageOf = (error: unknown): string =>
  describeThrown(error instanceof Error ? error.message : error);

/**
 * Makes every call to a user's structure, with the world locked. `link`, `unlink` and `next` run
 * when a change can no longer be undone, so an error from them is not thrown at once. It is kept as
 * the structure's fault, and is thrown by each later use that is allowed to fail.
 */
export class StructureCaller<S extends CustomStructure = CustomStructure> {
  /**
   * While this is set, `prepare`, `link` and `next` do not reach the structure. A load sets it when
   * the saved data that the structure is about to get has the members in it already.
   */
  skipsLinking = false;
  /** Whether the structure has `save` and `load`, and the container is not rebuilt instead. */
  readonly canSave: boolean;
  /** What the structure held when it was new, unless its `save` failed. */
  readonly initial: Saved | undefined;
  private readonly core: ContainerContext;
  private fault: HookworkError | undefined = undefined;

  constructor(
    private readonly membership: ContainerMembership,
    private readonly target: S,
    private readonly isRebuilt: boolean,
  ) {
    this.core = membership.core;
    this.canSave = !isRebuilt && target.save !== undefined;
    this.initial = this.tryToSave();
  }

  /** The structure. It throws the fault, if there is one. */
  get structure(): S {
    this.checkIntact();
    return this.target;
  }

  checkIntact(): void {
    if (this.fault !== undefined) throw this.fault;
  }

  prepare(entity: Entity): void {
    if (!this.skipsLinking) this.core.lock.run(prepare, this.structure, entity);
  }

  isCurrent(entity: Entity): boolean {
    return Boolean(this.core.lock.run(isCurrent, this.structure, entity));
  }

  check(): void {
    this.core.lock.run(check, this.structure);
  }

  link(entity: Entity): void {
    if (!this.skipsLinking) this.tryCall("link", link, entity);
  }

  unlink(entity: Entity): void {
    this.tryCall("unlink", unlink, entity);
  }

  /**
   * The member that the structure puts after `entity`, or `NONE`. It never throws: an answer that
   * is not in `linked` becomes a fault.
   */
  next(entity: Entity, linked: { has(entity: Entity): boolean }): Entity {
    const after = this.skipsLinking ? NONE : this.tryCall("next", next, entity);
    if (after === NONE || this.fault !== undefined) return NONE;
    const other = after as Entity;
    if (this.core.entities.isAlive(other) && other !== entity && linked.has(other)) return other;
    this.setFault(
      `next(${entity}) returned ${describe(after)}. It must return another member, or NONE`,
    );
    return NONE;
  }

  /**
   * A copy of the structure's state, or `undefined` if the container is rebuilt instead. It throws
   * `code` if the structure can be neither saved nor rebuilt.
   */
  save(code: "NOT_REWINDABLE" | "NOT_SAVEABLE"): Saved | undefined {
    const { label } = this.membership;
    this.checkIntact();
    if (this.canSave) return { data: copyData(this.core.lock.run(save, this.target), label, code) };
    if (this.isRebuilt) return undefined;
    fail(
      code,
      `Cannot ${code === "NOT_SAVEABLE" ? "save" : "take a snapshot"}: ${label} has no way to copy ` +
        `its structure. Give that save and load methods, or define the container with ` +
        `{ rewind: "rebuild" } or { transient: true }.`,
    );
  }

  /** As `save`, but it returns `undefined` where that would throw. */
  tryToSave(): Saved | undefined {
    try {
      return this.canSave ? this.save("NOT_REWINDABLE") : undefined;
    } catch {
      // With no data, a restore relinks the members. The next snapshot or save reports the error.
      return undefined;
    }
  }

  /**
   * Replaces all that the structure holds with its own copy of saved data, and so clears any fault.
   * What the structure's `load` throws becomes the fault.
   */
  load(saved: Saved): void {
    const data = copyData(saved.data, this.membership.label, "CORRUPT_SAVE");
    this.fault = undefined;
    try {
      this.core.lock.run(load, this.target, data);
    } catch (error) {
      this.setFault(`load threw ${messageOf(error)}. It must take whatever save returns`, error);
    }
  }

  /**
   * Calls the method that `name` names, unless there is a fault already. What it throws becomes the
   * fault.
   */
  private tryCall(name: string, call: (structure: S, e: Entity) => unknown, e: Entity): unknown {
    if (this.fault !== undefined) return undefined;
    try {
      return this.core.lock.run(call, this.target, e);
    } catch (error) {
      const thrown = messageOf(error);
      this.setFault(
        `${name}(${e}) threw ${thrown}. To refuse an entity, throw from prepare`,
        error,
      );
      return undefined;
    }
  }

  private setFault(fault: string, cause?: unknown): void {
    const message = `${this.membership.label} is corrupt: its structure's ${fault}.`;
    this.fault = new HookworkError("BROKEN_INVARIANT", message);
    this.fault.cause = cause;
  }
}
