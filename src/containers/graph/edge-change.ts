import { DYING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import { TargetChange } from "../../world/transactions/target-change.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { Edge } from "./edges.js";
import type { GraphState } from "./graph-state.js";

/**
 * Adds or removes one edge in a transaction on its source, so that the world's observers and
 * `where` containers follow it.
 *
 * A callback may change another edge of the same source before this change is committed. Unlike in
 * a relation, both changes then take effect. So whether the edge is its source's first or last,
 * which makes the source join or leave the graph, is worked out again each time that the change is
 * planned.
 */
export class EdgeChange extends TargetChange {
  // These describe the change in progress, or the innermost one if they nest.
  /** It becomes `NONE` when the change is committed. */
  private edge = NONE;
  private target = NONE;
  private isAdding = false;

  constructor(private readonly state: GraphState) {
    super(state.core, state.membership.label);
  }

  /** Whether `source` has an edge to `target` or, while a change is being planned, is going to. */
  leadsTo(source: Entity, target: Entity): boolean {
    if (target === this.target && this.isPlanned(source)) return this.isAdding;
    return this.state.edges.find(source, target) !== NONE;
  }

  /** Whether adding or removing an edge of `source` could concern any of the world's watchers. */
  isWatched(source: Entity, isAdding: boolean): boolean {
    if (this.membership.watchers.length !== 0) return true;
    return this.state.membership.watchers.length !== 0 && this.flipsMembership(source, isAdding);
  }

  /** Updates the memberships after an edge of `source` was added or removed with no transaction. */
  record(source: Entity): void {
    const { edges, membership } = this.state;
    if (edges.outgoing.counts[source] === 0) membership.deleteUnjournaled(source);
    else if (!membership.has(source)) membership.addUnjournaled(source);
    // This one entry in the journal serves the queries on either membership.
    this.membership.recordChange(source);
  }

  /**
   * Links an edge whose row has been taken, and returns true. If a container refuses, or callbacks
   * make the edge unwanted, it gives the row back and throws or returns false.
   */
  add(transaction: Transaction, edge: Edge, source: Entity, target: Entity): boolean {
    return this.run(transaction, edge, source, target, true);
  }

  /** Calls the observers that are due for an edge, and then removes it unless they have. */
  readonly remove = (transaction: Transaction, edge: Edge, isForced: boolean): void => {
    const { edges, events } = this.state;
    const source = edges.sourceOf(edge);
    events.callBeforeLeaving(edge, transaction.errors);
    // Once `onUnlink` has been called the edge must go, whatever any container says.
    transaction.isForced = isForced || events.isLeaving(edge);
    if (edges.has(edge)) this.run(transaction, edge, source, edges.targetOf(edge), false);
  };

  /** False once callbacks have made the same change themselves, or have destroyed an end. */
  isWanted(source: Entity): boolean {
    const { core, edges } = this.state;
    const { entities } = core;
    const { target } = this;
    if (!this.isAdding) return edges.has(this.edge);
    const hasDyingEnd = entities.is(source, DYING) || entities.is(target, DYING);
    return !hasDyingEnd && entities.isAlive(target) && edges.find(source, target) === NONE;
  }

  /**
   * A transaction flips the bit of the displaced membership, whether that is set or not. So this is
   * how the source joins the graph with its first edge, as well as leaves it with its last.
   */
  displacedBy(source: Entity): Membership | undefined {
    return this.flipsMembership(source, this.isAdding) ? this.state.membership : undefined;
  }

  /** The row was taken beforehand, so nothing here can fail. */
  prepare(): void {}

  protected commit(source: Entity): void {
    const { state, edge } = this;
    this.edge = NONE;
    if (this.isAdding) state.attach(edge, source, this.target);
    // If it was the last edge, `GraphState.release` removed it when the source left the graph.
    else if (state.edges.has(edge)) state.detach(edge);
  }

  /** Returns whether the change was committed. */
  private run(
    transaction: Transaction,
    edge: Edge,
    source: Entity,
    target: Entity,
    isAdding: boolean,
  ): boolean {
    const { edge: outerEdge, target: outerTarget, isAdding: wasAdding } = this;
    this.edge = edge;
    this.target = target;
    this.isAdding = isAdding;
    try {
      transaction.add(source, this.membership, this, NONE);
      return this.edge === NONE;
    } finally {
      if (isAdding && this.edge !== NONE) this.state.rows.giveBack(edge);
      this.edge = outerEdge;
      this.target = outerTarget;
      this.isAdding = wasAdding;
    }
  }

  /** Whether the edge would be the first of `source`, or is its last. */
  private flipsMembership(source: Entity, isAdding: boolean): boolean {
    return this.state.edges.outgoing.counts[source] === (isAdding ? 0 : 1);
  }
}
