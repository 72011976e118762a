import { checkFunction } from "../../base/arguments.js";
import type { DeferredError } from "../../base/errors.js";
import { SPAWNING } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import { Filter } from "../../world/membership/filter.js";
import { Membership } from "../../world/membership/membership.js";
import { Observer } from "../../world/membership/observer.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { ContainerContext } from "../common/context.js";
import type { Edge, EdgeCallback, Edges } from "./edges.js";

/**
 * Calls a graph's `onLink`, `onChange` and `onUnlink` observers. Each edge's events arrive in that
 * order, however callbacks nest. No observer is called for an edge while either of its ends is
 * being spawned, since that spawn may yet fail.
 */
export class EdgeEvents {
  readonly linked: EdgeObservers;
  readonly changed: EdgeObservers;
  readonly unlinked: EdgeObservers;
  /** For each edge, whether its `onUnlink` calls have begun. It is all zero between operations. */
  private readonly leaving: Uint8Array;
  /**
   * The entities that are being spawned, and whose edges have `onLink` calls pending. It is a
   * membership so that the world reports each of them, to an `onAdd`, once its spawn has succeeded.
   */
  private readonly spawningEnds: Membership;

  constructor(
    private readonly core: ContainerContext,
    label: string,
    private readonly edges: Edges,
    capacity: number,
  ) {
    this.linked = new EdgeObservers(capacity);
    this.changed = new EdgeObservers(capacity);
    this.unlinked = new EdgeObservers(capacity);
    this.leaving = new Uint8Array(capacity + 1);
    this.spawningEnds = new Membership(core, label);
    core.watchers.observe("add", new Filter(core, [this.spawningEnds]), (entity) =>
      core.mutator.transact(this.callAfterSpawn, entity),
    );
  }

  get isObserved(): boolean {
    return !(this.linked.isEmpty && this.changed.isEmpty && this.unlinked.isEmpty);
  }

  /** Marks the `onLink` calls for a new edge as pending. `callPending` makes them. */
  queueLink(edge: Edge): void {
    if (this.linked.isEmpty) return;
    this.linked.setPending(edge, true);
    this.noteIfSpawning(this.edges.sourceOf(edge));
    this.noteIfSpawning(this.edges.targetOf(edge));
  }

  /** Makes the `onLink` and `onChange` calls that are pending for an edge. */
  readonly callPending = (edge: Edge, errors: DeferredError): void => {
    if (this.hasSpawningEnd(edge)) return;
    this.linked.callPending(edge, errors);
    this.changed.callPending(edge, errors);
  };

  /** Calls the `onChange` observers, and throws the first error that any of them threw. */
  notifyChange(edge: Edge): void {
    if (this.changed.isEmpty || this.hasSpawningEnd(edge)) return;
    this.core.mutator.transact(this.callChanged, edge);
  }

  /**
   * Makes every call that is due before an edge is removed, the `onUnlink` calls last. It may be
   * called again for the same edge, and repeats no call. The callbacks may remove the edge
   * themselves.
   */
  readonly callBeforeLeaving = (edge: Edge, errors: DeferredError): void => {
    this.callPending(edge, errors);
    if (this.unlinked.isEmpty || !this.edges.has(edge) || this.hasSpawningEnd(edge)) return;
    if (!this.isLeaving(edge)) this.unlinked.setPending(edge, true);
    this.leaving[edge] = 1;
    this.unlinked.callPending(edge, errors);
  };

  /** Whether the `onUnlink` calls for an edge have begun. */
  isLeaving(edge: Edge): boolean {
    return this.leaving[edge] !== 0;
  }

  /** Clears the flags of an edge that has been removed, so that its number can be reused. */
  clearFlags(edge: Edge): void {
    if (this.isLeaving(edge)) this.leaving[edge] = 0;
    this.linked.setPending(edge, false);
  }

  private hasSpawningEnd(edge: Edge): boolean {
    const { entities } = this.core;
    const source = this.edges.sourceOf(edge);
    return entities.is(source, SPAWNING) || entities.is(this.edges.targetOf(edge), SPAWNING);
  }

  private noteIfSpawning(entity: Entity): void {
    if (this.core.entities.is(entity, SPAWNING) && !this.spawningEnds.has(entity)) {
      this.spawningEnds.add(entity);
    }
  }

  private readonly callChanged = ({ errors }: Transaction, edge: Edge): void => {
    this.changed.setPending(edge, true);
    this.callPending(edge, errors);
  };

  /** Makes the calls that were waiting for the spawn of `entity` to succeed. */
  private readonly callAfterSpawn = ({ errors }: Transaction, entity: Entity): void => {
    const { edges } = this;
    this.spawningEnds.delete(entity);
    edges.walksFrom.each(edges.outgoing.first(entity), this.callPending, errors);
    edges.walksTo.each(edges.incoming.first(entity), this.callPending, errors);
  };
}

/**
 * The subscriptions to one kind of event. Calls are first marked as pending and then made, so that
 * a callback that removes the edge has the remaining observers called while the edge is still
 * there.
 */
class EdgeObservers {
  /** The array is replaced and never changed, so a loop in progress keeps the one it began with. */
  private all: readonly Observer[] = [];

  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Returns a function that unsubscribes. */
  subscribe(callback: EdgeCallback): () => void {
    checkFunction("An observer", callback);
    // Its flags are indexed by edge. No transaction sees it, so its order and filter are never
    // read.
    const context = { capacity: this.capacity, isRestoring: false };
    const observer = new Observer(context, "add", 0, { test: () => true }, callback);
    this.all = [...this.all, observer];
    return () => {
      observer.isSubscribed = false;
      this.all = this.all.filter((other) => other !== observer);
    };
  }

  setPending(edge: Edge, isPending: boolean): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].noteMatch(edge, isPending);
  }

  /** Makes the pending calls in order of subscription, and keeps what they throw in `errors`. */
  callPending(edge: Edge, errors: DeferredError): void {
    for (let i = 0, { all } = this; i < all.length; i++) all[i].callIfPending(edge, errors);
  }
}
