import { AscendingSet } from "../../algorithms/ascending-set.js";
import * as linkedList from "../../algorithms/list.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerSetup } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { KeyedStructure } from "../common/structure.js";
import { StructureCaller, type CustomStructure, type Saved } from "./custom-structure.js";

/**
 * Turns a user's `CustomStructure` into the `KeyedStructure` that a container needs. It keeps its
 * own copy of the members and their order, so that walks and cursors run no user code, and stay
 * right even if the user's structure goes wrong.
 */
export class CustomAdapter<S extends CustomStructure = CustomStructure> implements KeyedStructure {
  readonly savedAs = "custom";
  readonly caller: StructureCaller<S>;
  private readonly membership: ContainerMembership;
  /** The members, in ascending numbers. Walks follow this if there is no `list`. */
  private readonly linked: AscendingSet;
  /** The links of a list in the order of the user's structure, if that has a `next` method. */
  private readonly list: Int32Array | undefined;
  /** The first and last members of that list. */
  private readonly ends = new Int32Array(linkedList.STRIDE);
  /** Whether the member that was last given to `prepareUpdate` must be relinked. */
  private isStale = false;
  /** Whether a restore has emptied the user's structure, and has yet to link the members again. */
  private mustRelink = false;
  /** What `checkRewindable` copied, for the snapshot that is being taken. */
  private toRecord: Saved | undefined = undefined;
  /** What the restore in progress will load in `finishRestore`. */
  private toLoad: Saved | undefined = undefined;

  constructor({ membership, hook }: ContainerSetup, structure: S, isRebuilt: boolean) {
    this.membership = membership;
    this.caller = new StructureCaller(membership, structure, isRebuilt);
    this.linked = new AscendingSet(membership.core.capacity);
    this.list = structure.next === undefined ? undefined : hook.linkArray(linkedList.STRIDE);
  }

  first(): Entity {
    return this.list === undefined ? this.linked.first() : linkedList.first(this.ends, 0);
  }

  last(): Entity {
    return this.list === undefined ? this.linked.last() : linkedList.last(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return this.list === undefined ? this.linked.next(entity) : linkedList.next(this.list, entity);
  }

  prev(entity: Entity): Entity {
    return this.list === undefined ? this.linked.prev(entity) : linkedList.prev(this.list, entity);
  }

  prepare(entity: Entity): void {
    this.caller.prepare(entity);
  }

  link(entity: Entity): void {
    const { caller, linked, list } = this;
    caller.link(entity);
    if (list !== undefined)
      linkedList.link(list, this.ends, 0, caller.next(entity, linked), entity);
    linked.add(entity);
  }

  unlink(entity: Entity): void {
    this.caller.unlink(entity);
    if (this.list !== undefined) linkedList.unlink(this.list, this.ends, 0, entity);
    this.linked.delete(entity);
  }

  prepareUpdate(entity: Entity): void {
    this.isStale = !this.caller.isCurrent(entity);
    if (this.isStale) this.prepare(entity);
  }

  commitUpdate(entity: Entity, walks: Walks): void {
    if (!this.isStale) return;
    this.unlinkForMove(entity, walks);
    this.linkAfterMove(entity, walks);
  }

  sync(walks: Walks): void {
    this.membership.core.stack.scoped(this.relinkStale, walks);
  }

  /** Copies the user's structure before a snapshot begins, since `transferState` may not throw. */
  checkRewindable(): void {
    this.toRecord = this.caller.save("NOT_REWINDABLE");
  }

  /**
   * If a restore has no saved data for the user's structure, this empties it for `finishRestore` to
   * refill.
   */
  transferState(stream: StateStream): void {
    const { caller, linked } = this;
    if (stream.isRestoring) this.toLoad = stream.reference<Saved | undefined>(undefined);
    else {
      // A load also records the world, to undo itself. It does not call `checkRewindable` first.
      stream.reference(this.membership.core.isTakingSnapshot ? this.toRecord : caller.tryToSave());
      this.toRecord = undefined;
    }
    this.mustRelink = stream.isRestoring && this.toLoad === undefined;
    // This goes by entity number, because the hook has already overwritten the links of `list`.
    for (let e = linked.first(); this.mustRelink && e !== NONE; e = linked.next(e)) {
      caller.unlink(e);
    }
    linked.transferState(stream, stream.rows);
    stream.array(this.ends, linkedList.STRIDE);
  }

  finishRestore(): void {
    if (this.toLoad !== undefined) this.caller.load(this.toLoad);
    this.toLoad = undefined;
    if (!this.mustRelink) return;
    this.mustRelink = false;
    this.membership.core.stack.scoped(this.relinkAll);
  }

  reset(): void {
    if (this.caller.initial !== undefined) this.caller.load(this.caller.initial);
  }

  check(): void {
    const { caller, linked, list, membership } = this;
    for (let e = this.first(); list !== undefined && e !== NONE; e = this.next(e)) {
      if (caller.next(e, linked) === this.next(e)) continue;
      caller.check();
      broken(membership.label, `its structure moved entity ${e}, or the next, outside of link`);
    }
    caller.check();
  }

  /** Relinks the members whose components have changed or, if any is refused, none. */
  private readonly relinkStale = (base: number, walks: Walks): void => {
    const { stack } = this.membership.core;
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      this.prepareUpdate(e);
      if (this.isStale) stack.push(e);
    }
    // All are unlinked before any is linked again, so that members may exchange places.
    for (let i = base; i < stack.top; i++) this.unlinkForMove(stack.items[i], walks);
    for (let i = base; i < stack.top; i++) this.linkAfterMove(stack.items[i], walks);
  };

  /** Links the restored members into the user's empty structure, in their restored order. */
  private readonly relinkAll = (base: number): void => {
    const { stack } = this.membership.core;
    for (let e = this.first(); e !== NONE; e = this.next(e)) stack.push(e);
    for (let i = base; i < stack.top; i++) this.linked.delete(stack.items[i]);
    this.ends.fill(NONE);
    for (let i = base; i < stack.top; i++) this.link(stack.items[i]);
  };

  // With no `list`, walks go by entity number. A relinked member keeps its place in that order, so
  // these two tell only the user's structure.

  private unlinkForMove(entity: Entity, walks: Walks): void {
    if (this.list === undefined) return this.caller.unlink(entity);
    walks.leaving(entity);
    this.unlink(entity);
  }

  private linkAfterMove(entity: Entity, walks: Walks): void {
    if (this.list === undefined) return this.caller.link(entity);
    this.link(entity);
    walks.arrived(entity);
  }
}
