import { refuse } from "../../base/arguments.js";
import { broken, fail } from "../../base/errors.js";
import type { StateHolder, StateStream } from "../../base/state-stream.js";
import { DYING, SPAWNING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { Membership, type MemberStorage } from "../../world/membership/membership.js";
import type { TermInternals } from "../../world/membership/terms.js";
import type { ContainerContext } from "../common/context.js";
import type { HealthReport } from "../common/structure.js";
import { EdgeEvents } from "./edge-events.js";
import type { EdgeRows } from "./edge-rows.js";
import { Edges, type Edge } from "./edges.js";

/**
 * The internals of a `Graph`: its parts, and the steps that keep them in agreement. None of these
 * steps calls user code.
 */
export class GraphState implements MemberStorage, StateHolder, TermInternals {
  readonly clause: Membership;
  readonly core: ContainerContext;
  readonly edges: Edges;
  readonly events: EdgeEvents;
  /** The entities that are the source of any edge. The graph matches these as a query term. */
  readonly membership: Membership;
  /**
   * The entities at either end of any edge, by which a destroy knows to call `GraphLinker`. A dying
   * entity leaves it after that call. No query can name it, so its changes are not recorded.
   */
  readonly endpoints: Membership;

  constructor(
    readonly rows: EdgeRows,
    readonly isTransient: boolean,
  ) {
    const { core, label, numbers } = rows;
    this.core = core;
    this.membership = this.clause = new Membership(core, label);
    this.membership.configure({ storage: this });
    this.membership.isTransient = isTransient;
    this.endpoints = new Membership(core, label);
    this.edges = new Edges(core, numbers.capacity);
    this.events = new EdgeEvents(core, label, this.edges, numbers.capacity);
  }

  /** Checks an argument, and returns a safe index: itself, or `NONE` if it is out of range. */
  acceptEdge(edge: Edge): Edge {
    if (!Number.isInteger(edge)) refuse(`An edge of ${this.rows.label}`, "a whole number", edge);
    return edge > 0 && edge <= this.rows.numbers.highest ? edge : NONE;
  }

  /** Returns `edge`, or throws if it is not in the graph. */
  checkEdge(edge: Edge): Edge {
    return this.edges.has(this.acceptEdge(edge)) ? edge : refuseDead(this.rows.label, edge);
  }

  /** Links an edge whose row has been taken. The caller updates `membership`. */
  attach(edge: Edge, source: Entity, target: Entity): void {
    this.addEdge(edge, source, target);
    this.membership.countLink();
    this.events.queueLink(edge);
  }

  /** Removes an edge, and frees its row. The caller updates `membership`. */
  detach(edge: Edge): void {
    const { edges } = this;
    const source = edges.sourceOf(edge);
    const target = edges.targetOf(edge);
    edges.delete(edge);
    this.membership.countUnlink();
    this.dropIfIsolated(source);
    this.dropIfIsolated(target);
    this.events.clearFlags(edge);
    // The number is free again at once if the source is being spawned, so that a spawn that fails
    // leaves no trace.
    if (this.core.entities.is(source, SPAWNING)) this.rows.giveBack(edge);
    else this.rows.retire(edge);
  }

  /** Removes the edges from an entity that is leaving `membership`. */
  release(source: Entity): void {
    const { outgoing } = this.edges;
    while (outgoing.first(source) !== NONE) this.detach(outgoing.first(source));
  }

  /** As `attach`, for a load. It updates `membership` itself, and queues no `onLink` call. */
  attachLoaded(edge: Edge, source: Entity, target: Entity): void {
    const { membership } = this;
    this.addEdge(edge, source, target);
    if (!membership.has(source)) membership.addUnjournaled(source);
    membership.recordChange(source);
  }

  transferState(stream: StateStream): void {
    const slots = this.rows.numbers.highest + 1;
    this.rows.transferState(stream, slots);
    this.edges.transferState(stream, slots);
    this.membership.transferState(stream);
    this.endpoints.transferState(stream);
  }

  /** Removes every edge, for a restore or a load. The profiler does not count these as unlinks. */
  reset(): void {
    const { unlinks } = this.membership;
    this.membership.clear();
    this.membership.unlinks = unlinks;
  }

  reportHealth(): HealthReport {
    const { all, outgoing, incoming } = this.edges;
    const { highest } = this.core.entities;
    const { capacity } = this.rows.numbers;
    const hint = `It has ${all.size} edges, and room for ${capacity}. Raise its capacity.`;
    return {
      label: "most edges",
      value: Math.max(outgoing.longest(highest), incoming.longest(highest)),
      hint: all.size >= 0.9 * capacity ? hint : undefined,
    };
  }

  check(): void {
    const { core, edges, endpoints, membership } = this;
    membership.check();
    edges.check(membership.label);
    this.rows.checkNumbers();
    for (let e = 1; e <= core.entities.highest; e++) {
      const isEndRight = endpoints.has(e) === edges.touches(e) || core.entities.is(e, DYING);
      if (!isEndRight || membership.has(e) !== edges.outgoing.counts[e] > 0) {
        broken(membership.label, `it is unsure whether entity ${e} has an edge`);
      }
    }
  }

  private addEdge(edge: Edge, source: Entity, target: Entity): void {
    const { endpoints } = this;
    this.edges.add(edge, source, target);
    if (!endpoints.has(source)) endpoints.addUnjournaled(source);
    if (!endpoints.has(target)) endpoints.addUnjournaled(target);
  }

  private dropIfIsolated(entity: Entity): void {
    if (!this.edges.touches(entity) && this.endpoints.has(entity))
      this.endpoints.deleteUnjournaled(entity);
  }
}

function refuseDead(label: string, edge: Edge): never {
  fail("DEAD_EDGE", `${label} has no edge ${edge}. Get one from find, and test it for NONE.`);
}
