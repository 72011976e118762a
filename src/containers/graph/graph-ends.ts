import type { DeferredError } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Dependents } from "../../world/membership/membership.js";
import type { Edge } from "./edges.js";
import type { GraphLinker } from "./graph-linker.js";
import type { GraphState } from "./graph-state.js";

/** Deals with the edges of an entity that is being destroyed. It is its own one dependent. */
export class GraphEnds implements Dependents {
  readonly policy = "unlink";

  constructor(
    private readonly state: GraphState,
    private readonly linker: GraphLinker,
  ) {}

  first(entity: Entity): Entity {
    return entity;
  }

  next(): Entity {
    return NONE;
  }

  /**
   * Its own edges are only reported. They go when it is erased, as its components do, so that it
   * does not start to match something new, such as `not(graph)`, while it dies.
   */
  readonly detach = (entity: Entity, errors: DeferredError): void => {
    const { edges, endpoints, events } = this.state;
    if (!events.isUnheard) edges.walksFrom.each(edges.outgoing.first(entity), events.warn, errors);
    edges.walksTo.each(edges.incoming.first(entity), this.expel, errors);
    if (endpoints.has(entity)) endpoints.deleteUnrecorded(entity);
  };

  private readonly expel = (edge: Edge, errors: DeferredError): void => {
    const { edges } = this.state;
    try {
      if (edges.sourceOf(edge) !== edges.targetOf(edge)) this.linker.unlink(edge, true);
    } catch (error) {
      errors.keep(error);
    }
  };
}
