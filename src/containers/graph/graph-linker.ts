import { fail } from "../../base/errors.js";
import type { Given } from "../../world/components/table.js";
import { DYING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { TargetIndex } from "../../world/queries/target-query.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerContext } from "../common/context.js";
import { EdgeTurn } from "./edge-change.js";
import type { Edge, Edges } from "./edges.js";
import type { GraphState } from "./graph-state.js";

/** Links and unlinks edges, with their callbacks. Where no one listens, each is a few writes. */
export class GraphLinker implements TargetIndex {
  readonly membership: Membership;
  readonly targetChange: EdgeTurn;
  private readonly core: ContainerContext;
  private readonly edges: Edges;

  constructor(private readonly state: GraphState) {
    this.core = state.core;
    this.edges = state.edges;
    this.membership = state.membership;
    this.targetChange = new EdgeTurn(state);
  }

  link(source: Entity, target: Entity, values: Given | undefined): Edge {
    const { state, targetChange } = this;
    this.core.lock.check();
    this.checkEnd(source);
    this.checkEnd(target);
    if (values !== undefined) state.rows.check(values);
    const known = this.edges.find(source, target);
    if (known !== NONE) return this.relink(known, values);
    const edge = state.rows.take(values);
    if (!state.events.linked.isEmpty || targetChange.isWatched(source, true)) {
      return this.linkHeard(edge, source, target, values);
    }
    state.attach(edge, source, target);
    targetChange.record(source);
    return edge;
  }

  /** Stores checked values. */
  set(edge: Edge, values: Given): void {
    this.state.rows.write(edge, values);
    this.state.events.announceChange(edge);
  }

  /** Removes an edge. If `isForced`, a container that refuses its source goes without it. */
  unlink(edge: Edge, isForced: boolean): void {
    const { state, targetChange } = this;
    const source = this.edges.sourceOf(edge);
    if (!state.events.isUnheard || targetChange.isWatched(source, false)) {
      return this.unlinkHeard(edge, source, isForced);
    }
    state.detach(edge);
    targetChange.record(source);
  }

  /** Removes the edges of a safe walk from `first` on, and counts them. */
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

  private relink(edge: Edge, values: Given | undefined): Edge {
    if (values !== undefined) this.set(edge, values);
    return this.edges.has(edge) ? edge : NONE;
  }

  private linkHeard(edge: Edge, source: Entity, target: Entity, values: Given | undefined): Edge {
    const { core, edges, state, targetChange } = this;
    const change = core.mutator.begin();
    try {
      if (targetChange.add(change, edge, source, target))
        state.events.announce(edge, change.errors);
      // Observers have linked the pair themselves, or destroyed an end.
      else if (edges.find(source, target) !== NONE) this.relink(edges.find(source, target), values);
    } catch (error) {
      change.errors.keep(error);
    }
    core.mutator.end(change);
    return edges.find(source, target);
  }

  private unlinkHeard(edge: Edge, source: Entity, isForced: boolean): void {
    const { mutator } = this.core;
    const { events } = this.state;
    const change = mutator.begin();
    try {
      events.warn(edge, change.errors);
      change.isForced = isForced || events.isLeaving(edge);
      if (this.edges.has(edge)) this.targetChange.remove(change, edge, source);
    } finally {
      mutator.end(change);
    }
  }
}

function refuseDying(label: string, entity: Entity): never {
  fail("DEAD_ENTITY", `${label}: entity ${entity} is being destroyed. Link other entities.`);
}
