import { DYING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import { TargetChange } from "../../world/transactions/target-change.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { Edge } from "./edges.js";
import type { GraphState } from "./graph-state.js";

/**
 * Adds or removes one edge as a change to its source, which observers and `where` containers follow.
 * Like a relation's `Turn`, it flips a bit of its own for the terms for one target. It differs in
 * that a turn made by an observer does not replace it. So whether the edge is its source's first or
 * last, and the graph's own bit flips too, is worked out anew each time that the change is planned.
 */
export class EdgeTurn extends TargetChange {
  /** The turn in progress, the innermost if they nest. `edge` is `NONE` once it has been made. */
  private edge = NONE;
  private target = NONE;
  private isAdding = false;

  constructor(private readonly state: GraphState) {
    super(state.core, state.membership.label);
  }

  /** Whether `source` has an edge to `target` or, while a turn is being planned, is going to. */
  leadsTo(source: Entity, target: Entity): boolean {
    if (target === this.target && this.isPlanned(source)) return this.isAdding;
    return this.state.edges.find(source, target) !== NONE;
  }

  /** Whether any observer or container could care about a turn of `source`. */
  isWatched(source: Entity, isAdding: boolean): boolean {
    if (this.membership.watchers.length !== 0) return true;
    return this.state.membership.watchers.length !== 0 && this.flipsGraph(source, isAdding);
  }

  /** Completes a turn that is not watched, once the edge has been added or removed. */
  record(source: Entity): void {
    const { edges, membership } = this.state;
    if (edges.outgoing.counts[source] === 0) membership.deleteUnrecorded(source);
    else if (!membership.has(source)) membership.addUnrecorded(source);
    this.membership.recordChange(source);
  }

  /** Makes a row that has been taken into an edge. If it does not, it gives the row back. */
  add(change: Transaction, edge: Edge, source: Entity, target: Entity): boolean {
    return this.run(change, edge, source, target, true);
  }

  remove(change: Transaction, edge: Edge, source: Entity): void {
    this.run(change, edge, source, this.state.edges.targetOf(edge), false);
  }

  isWanted(source: Entity): boolean {
    const { core, edges } = this.state;
    const { entities } = core;
    const { target } = this;
    if (!this.isAdding) return edges.has(this.edge);
    const isDoomed = entities.is(source, DYING) || entities.is(target, DYING);
    return !isDoomed && entities.isAlive(target) && edges.find(source, target) === NONE;
  }

  /** A change flips a rival's bit, whichever way it stands. */
  displacedBy(source: Entity): Membership | undefined {
    return this.flipsGraph(source, this.isAdding) ? this.state.membership : undefined;
  }

  prepare(): void {}

  protected commit(source: Entity): void {
    const { state, edge } = this;
    this.edge = NONE;
    if (this.isAdding) state.attach(edge, source, this.target);
    // The last edge has gone already, with the graph's bit.
    else if (state.edges.has(edge)) state.detach(edge);
  }

  /** Returns whether the turn was made. */
  private run(
    change: Transaction,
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
      change.add(source, this.membership, this, NONE);
      return this.edge === NONE;
    } finally {
      if (isAdding && this.edge !== NONE) this.state.rows.giveBack(edge);
      this.edge = outerEdge;
      this.target = outerTarget;
      this.isAdding = wasAdding;
    }
  }

  private flipsGraph(source: Entity, isAdding: boolean): boolean {
    return this.state.edges.outgoing.counts[source] === (isAdding ? 0 : 1);
  }
}
