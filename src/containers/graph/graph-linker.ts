import { fail, type DeferredError } from "../../base/errors.js";
import type { Given } from "../../world/components/table.js";
import { DYING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { TargetIndex } from "../../world/queries/target-query.js";
import type { Walks } from "../../world/queries/walks.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { ContainerContext } from "../common/context.js";
import { EdgeChange } from "./edge-change.js";
import type { Edge, Edges } from "./edges.js";
import type { GraphState } from "./graph-state.js";

/**
 * Links and unlinks the edges of a graph. If nothing observes the change, that takes a few writes.
 * Otherwise it takes a transaction. It is also the index that the `to(target)` terms read.
 */
export class GraphLinker implements TargetIndex {
  readonly membership: Membership;
  readonly targetChange: EdgeChange;
  private readonly core: ContainerContext;
  private readonly edges: Edges;

  constructor(private readonly state: GraphState) {
    this.core = state.core;
    this.edges = state.edges;
    this.membership = state.membership;
    this.targetChange = new EdgeChange(state);
    // The destroyer calls `detach` for each dependent of a dying entity. To get exactly one call,
    // this names the entity as its own only dependent.
    state.endpoints.configure({
      dependents: { policy: "unlink", first: (e) => e, next: () => NONE, detach: this.unlinkDying },
    });
  }

  /** This is `Graph.link`. */
  link(source: Entity, target: Entity, values: Given | undefined): Edge {
    const { state, targetChange } = this;
    this.core.lock.check();
    this.checkEnd(source);
    this.checkEnd(target);
    if (values !== undefined) state.rows.check(values);
    const known = this.edges.find(source, target);
    if (known !== NONE) return this.update(known, values);
    const edge = state.rows.take(values);
    if (!state.events.linked.isEmpty || targetChange.isWatched(source, true)) {
      this.core.mutator.transact(this.linkObserved, edge, source, target, values);
      return this.edges.find(source, target);
    }
    state.attach(edge, source, target);
    targetChange.record(source);
    return edge;
  }

  /** Writes values that have been checked, and calls the `onChange` observers. */
  set(edge: Edge, values: Given): void {
    this.state.rows.write(edge, values);
    this.state.events.notifyChange(edge);
  }

  /**
   * Removes an edge. That may make its source match the `where` of a container which refuses it.
   * The refusal stops the removal unless `isForced`, in which case the source stays out of that
   * container.
   */
  unlink(edge: Edge, isForced: boolean): void {
    const { state, targetChange } = this;
    const source = this.edges.sourceOf(edge);
    if (state.events.isObserved || targetChange.isWatched(source, false)) {
      return this.core.mutator.transact(targetChange.remove, edge, isForced);
    }
    state.detach(edge);
    targetChange.record(source);
  }

  /**
   * Removes `first` and the edges after it in the order of `walks`, and counts them. A safe walk.
   */
  unlinkAll(walks: Walks, first: Edge): number {
    if (first !== NONE) this.core.lock.check();
    const walk = walks.open(first);
    let count = 0;
    try {
      for (let edge = walks.advance(walk); edge !== NONE; edge = walks.advance(walk), count++) {
        this.unlink(edge, false);
      }
    } finally {
      walks.close(walk);
    }
    return count;
  }

  hasTarget(source: Entity, target: Entity): boolean {
    return this.targetChange.leadsTo(source, target);
  }

  count(target: Entity): number {
    return this.edges.incoming.counts[target];
  }

  copyMembers(target: Entity, out: Int32Array, offset: number): void {
    const { edges } = this;
    for (let edge = edges.incoming.first(target); edge !== NONE; edge = edges.incoming.next(edge)) {
      out[offset++] = edges.sourceOf(edge);
    }
  }

  linkSpawned(source: Entity, target: Entity): void {
    this.link(source, target, undefined);
  }

  private checkEnd(entity: Entity): void {
    const { entities } = this.core;
    const { label } = this.membership;
    entities.checkAlive(entity, label);
    if (entities.is(entity, DYING)) refuseDying(label, entity);
  }

  /**
   * Links a pair that has an edge already. Returns that edge, or `NONE` if an observer removes it.
   */
  private update(edge: Edge, values: Given | undefined): Edge {
    if (values !== undefined) this.set(edge, values);
    return this.edges.has(edge) ? edge : NONE;
  }

  private readonly linkObserved = (
    transaction: Transaction,
    edge: Edge,
    source: Entity,
    target: Entity,
    values: Given | undefined,
  ): void => {
    try {
      if (this.targetChange.add(transaction, edge, source, target)) {
        return this.state.events.callPending(edge, transaction.errors);
      }
      // Observers have linked the pair themselves, or have destroyed an end.
      const known = this.edges.find(source, target);
      if (known !== NONE) this.update(known, values);
    } catch (error) {
      transaction.errors.keep(error);
    }
  };

  /**
   * Removes the edges to a dying entity, but only calls the observers for the edges from it. Those
   * go when it is erased, as its components do, so that it does not start to match something new,
   * such as `not(graph)`, while it dies.
   */
  private readonly unlinkDying = (entity: Entity, errors: DeferredError): void => {
    const { edges, endpoints, events } = this.state;
    if (events.isObserved) {
      edges.walksFrom.each(edges.outgoing.first(entity), events.callBeforeLeaving, errors);
    }
    edges.walksTo.each(edges.incoming.first(entity), this.unlinkIncoming, errors);
    // This tells the destroyer that the graph has finished with the entity.
    if (endpoints.has(entity)) endpoints.deleteUnjournaled(entity);
  };

  /** An edge from an entity to itself is left to go with its outgoing edges. */
  private readonly unlinkIncoming = (edge: Edge, errors: DeferredError): void => {
    const { edges } = this;
    try {
      if (edges.sourceOf(edge) !== edges.targetOf(edge)) this.unlink(edge, true);
    } catch (error) {
      errors.keep(error);
    }
  };
}

function refuseDying(label: string, entity: Entity): never {
  fail("DEAD_ENTITY", `${label}: entity ${entity} is being destroyed. Link other entities.`);
}
