import { AscendingSet } from "../../algorithms/ascending-set.js";
import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "../../algorithms/list.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import type { KeyedStructure } from "../common/structure.js";
import { StructureCaller, type CustomStructure } from "./custom-structure.js";
import { StructureSaver } from "./structure-saver.js";

/**
 * Makes a full structure of a user's. It keeps its own copy of the order, so that walks and cursors
 * run no user code, and stay right whatever that does.
 */
export class CustomAdapter<S extends CustomStructure = CustomStructure> implements KeyedStructure {
  readonly savedAs = "custom";
  readonly caller: StructureCaller<S>;
  readonly saver: StructureSaver;
  private readonly linked: AscendingSet;
  /** The members as a list, if the user's structure has an order. */
  private readonly list: Int32Array | undefined;
  private readonly ends = new Int32Array(LIST_STRIDE);
  /** Whether the member last prepared for an update is to be relinked. */
  private isStale = false;
  /** Whether a restore has emptied the user's structure, and has yet to link the members again. */
  private isEmptied = false;

  constructor(
    private readonly membership: ContainerMembership,
    hook: HookInternals,
    structure: S,
    isRebuilt: boolean,
  ) {
    this.caller = new StructureCaller(membership, structure);
    this.saver = new StructureSaver(membership, this.caller, isRebuilt);
    this.linked = new AscendingSet(membership.core.capacity);
    this.list = structure.next === undefined ? undefined : hook.linkArray(LIST_STRIDE);
  }

  first(): Entity {
    return this.list === undefined ? this.linked.first() : firstInList(this.ends, 0);
  }

  last(): Entity {
    return this.list === undefined ? this.linked.last() : lastInList(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return this.list === undefined ? this.linked.next(entity) : nextInList(this.list, entity);
  }

  prev(entity: Entity): Entity {
    return this.list === undefined ? this.linked.prev(entity) : prevInList(this.list, entity);
  }

  prepare(entity: Entity): void {
    this.caller.prepare(entity);
  }

  link(entity: Entity): void {
    const { caller, linked, list } = this;
    caller.link(entity);
    if (list !== undefined) linkInList(list, this.ends, 0, caller.next(entity, linked), entity);
    linked.add(entity);
  }

  unlink(entity: Entity): void {
    this.caller.unlink(entity);
    if (this.list !== undefined) unlinkFromList(this.list, this.ends, 0, entity);
    this.linked.delete(entity);
  }

  prepareUpdate(entity: Entity): void {
    this.isStale = !this.caller.isCurrent(entity);
    if (this.isStale) this.prepare(entity);
  }

  commitUpdate(entity: Entity, walks: Walks): void {
    if (!this.isStale) return;
    this.lift(entity, walks);
    this.putBack(entity, walks);
  }

  sync(walks: Walks): void {
    const { stack } = this.membership.core;
    const base = stack.top;
    try {
      for (let e = this.first(); e !== NONE; e = this.next(e)) {
        this.prepareUpdate(e);
        if (this.isStale) stack.push(e);
      }
      // All leave before any comes back, so that members may exchange places.
      for (let i = base; i < stack.top; i++) this.lift(stack.items[i], walks);
      for (let i = base; i < stack.top; i++) this.putBack(stack.items[i], walks);
    } finally {
      stack.top = base;
    }
  }

  checkRewindable(): void {
    this.saver.prepare();
  }

  transferState(stream: StateStream): void {
    const { caller, linked } = this;
    this.isEmptied = !this.saver.transferState(stream) && stream.isRestoring;
    // By number, since the hook's room has been restored already.
    for (let e = linked.first(); this.isEmptied && e !== NONE; e = linked.next(e)) caller.unlink(e);
    linked.transferState(stream, stream.rows);
    stream.array(this.ends, LIST_STRIDE);
  }

  finishRestore(): void {
    this.saver.finishRestore();
    if (!this.isEmptied) return;
    this.isEmptied = false;
    const { stack } = this.membership.core;
    const base = stack.top;
    for (let e = this.first(); e !== NONE; e = this.next(e)) stack.push(e);
    for (let i = base; i < stack.top; i++) this.linked.delete(stack.items[i]);
    this.ends.fill(NONE);
    for (let i = base; i < stack.top; i++) this.link(stack.items[i]);
    stack.top = base;
  }

  reset(): void {
    this.saver.reset();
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

  // In ascending numbers a member comes back to the same place, so walks need not hear of it.

  private lift(entity: Entity, walks: Walks): void {
    if (this.list === undefined) return this.caller.unlink(entity);
    walks.leaving(entity);
    this.unlink(entity);
  }

  private putBack(entity: Entity, walks: Walks): void {
    if (this.list === undefined) return this.caller.link(entity);
    this.link(entity);
    walks.arrived(entity);
  }
}
