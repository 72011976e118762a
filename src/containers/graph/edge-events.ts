import type { DeferredError } from "../../base/errors.js";
import { SPAWNING } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import { Filter } from "../../world/membership/filter.js";
import { Membership } from "../../world/membership/membership.js";
import type { ContainerContext } from "../common/context.js";
import { EdgeListeners } from "./edge-listeners.js";
import type { Edge, Edges } from "./edges.js";

/**
 * Tells a graph's listeners of each edge: linked, then changed, then unlinked, however callbacks
 * nest. No one hears of an edge while either end is unborn, since that spawn may yet fail.
 */
export class EdgeEvents {
  readonly linked: EdgeListeners;
  readonly changed: EdgeListeners;
  readonly unlinked: EdgeListeners;
  /** For each edge, whether its `onUnlink` calls have begun. Zero between operations. */
  private readonly leaving: Uint8Array;
  /** The unborn whose edges are owed `onLink` calls. */
  private readonly expected: Membership;

  constructor(
    private readonly core: ContainerContext,
    label: string,
    private readonly edges: Edges,
    capacity: number,
  ) {
    this.linked = new EdgeListeners(capacity);
    this.changed = new EdgeListeners(capacity);
    this.unlinked = new EdgeListeners(capacity);
    this.leaving = new Uint8Array(capacity + 1);
    this.expected = new Membership(core, label);
    core.watchers.observe("add", new Filter(core, [this.expected]), (entity) =>
      this.announceBirth(entity),
    );
  }

  get isUnheard(): boolean {
    return this.linked.isEmpty && this.changed.isEmpty && this.unlinked.isEmpty;
  }

  /** Notes that calls are owed for a new edge, which `announce` makes. */
  queueLink(edge: Edge): void {
    if (this.linked.isEmpty) return;
    this.linked.owe(edge);
    this.expect(this.edges.sourceOf(edge));
    this.expect(this.edges.targetOf(edge));
  }

  /** Makes the `onLink` and `onChange` calls that are owed. */
  readonly announce = (edge: Edge, errors: DeferredError): void => {
    if (this.isHidden(edge)) return;
    this.linked.settle(edge, errors);
    this.changed.settle(edge, errors);
  };

  announceChange(edge: Edge): void {
    if (this.changed.isEmpty || this.isHidden(edge)) return;
    const change = this.core.mutator.begin();
    this.changed.owe(edge);
    this.announce(edge, change.errors);
    this.core.mutator.end(change);
  }

  /** Makes the `onUnlink` calls that have not been made. They may remove the edge themselves. */
  readonly warn = (edge: Edge, errors: DeferredError): void => {
    this.announce(edge, errors);
    if (this.unlinked.isEmpty || !this.edges.has(edge) || this.isHidden(edge)) return;
    if (!this.isLeaving(edge)) this.unlinked.owe(edge);
    this.leaving[edge] = 1;
    this.unlinked.settle(edge, errors);
  };

  isLeaving(edge: Edge): boolean {
    return this.leaving[edge] !== 0;
  }

  /** Clears the marks of an edge that is going. */
  forget(edge: Edge): void {
    if (this.isLeaving(edge)) this.leaving[edge] = 0;
    this.linked.forget(edge);
  }

  private isHidden(edge: Edge): boolean {
    const { edges } = this;
    const { entities } = this.core;
    return (
      entities.is(edges.sourceOf(edge), SPAWNING) || entities.is(edges.targetOf(edge), SPAWNING)
    );
  }

  private expect(entity: Entity): void {
    if (this.core.entities.is(entity, SPAWNING) && !this.expected.has(entity)) {
      this.expected.add(entity);
    }
  }

  private announceBirth(entity: Entity): void {
    const { edges } = this;
    const change = this.core.mutator.begin();
    this.expected.delete(entity);
    edges.walksFrom.each(edges.outgoing.first(entity), this.announce, change.errors);
    edges.walksTo.each(edges.incoming.first(entity), this.announce, change.errors);
    this.core.mutator.end(change);
  }
}
