/**
 * Finds the containers that an entity is in, and the entities that it is linked to. It only reads,
 * so inspecting a world never changes it.
 */
import type { OwnedLists } from "../../../algorithms/owned-lists.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { GraphState } from "../../../containers/graph/graph-state.js";
import { RelationStructure } from "../../../containers/relation/relation-structure.js";
import { Store } from "../../../world/components/store.js";
import type { Core } from "../../../world/core.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { isProfiled, splitLabel } from "../../recorder/container-stats.js";
import { readText } from "./field-text.js";

/** An entity that the inspected entity is linked to. */
export interface Neighbour {
  /** It is `NONE` before the first member of a container, and after the last. */
  readonly entity: Entity;
  /** In a graph, the fields of the edge that leads to it, as text. */
  readonly note?: string;
}

/** The neighbours in one direction, such as "next" or "edges to". `more` counts those left out. */
export interface Direction {
  readonly label: string;
  readonly neighbours: readonly Neighbour[];
  readonly more: number;
}

/** An entity's links in one container, relation, graph or `entity` field. */
export interface Connection {
  /** The internals of the container or field, which identify it from one refresh to the next. */
  readonly key: object;
  readonly name: string;
  readonly kind: string;
  readonly directions: readonly Direction[];
}

const MAX_NEIGHBOURS = 12;

/** The store of every component, in order of definition. */
export const storesOf = (core: Core): Store[] =>
  core.registry.holders.filter((holder) => holder instanceof Store);

/** The containers, relations and graphs that hold `entity`, and the fields that point at it. */
export function connectionsOf(core: Core, entity: Entity): Connection[] {
  const connections: Connection[] = [];
  for (const key of core.registry.holders.filter(isProfiled)) {
    const directions =
      key instanceof GraphState
        ? directionsInGraph(key, entity)
        : directionsInContainer(key, entity);
    connections.push({ key, ...splitLabel(key.membership.label), directions });
  }
  for (const key of storesOf(core).flatMap((store) => store.fields)) {
    if (key.targets === undefined) continue;
    const directions = directionOfList("pointed at by", key.targets.lists, entity);
    connections.push({ key, name: key.label, kind: "entity field", directions });
  }
  return connections.filter(({ directions }) => directions.length > 0);
}

function directionsInContainer(container: ContainerInternals, entity: Entity): Direction[] {
  const { membership, structure } = container;
  const isMember = membership.has(entity);
  const adjacent = isMember
    ? [directionTo("previous", structure.prev(entity)), directionTo("next", structure.next(entity))]
    : [];
  if (!(structure instanceof RelationStructure)) return adjacent;
  const target = isMember ? [directionTo("target", structure.lists.owners[entity])] : [];
  return [...adjacent, ...target, ...directionOfList("members", structure.lists, entity)];
}

function directionsInGraph({ core, edges, rows }: GraphState, entity: Entity): Direction[] {
  const dataOf = (edge: number): string =>
    rows.fields
      .map((field, i) => `${rows.names[i]} ${readText(core, field, edge).text}`)
      .join(", ");
  const neighbourIn = (ends: OwnedLists) => (edge: number) => ({
    entity: ends.owners[edge],
    note: dataOf(edge),
  });
  return [
    ...directionOfList("edges to", edges.outgoing, entity, neighbourIn(edges.incoming)),
    ...directionOfList("edges from", edges.incoming, entity, neighbourIn(edges.outgoing)),
  ];
}

const directionTo = (label: string, entity: Entity): Direction => ({
  label,
  neighbours: [{ entity }],
  more: 0,
});

/**
 * One direction with the first few items of `owner`'s list, or no direction if that list is empty.
 */
function directionOfList(
  label: string,
  lists: OwnedLists,
  owner: Entity,
  neighbourAt = (entity: Entity): Neighbour => ({ entity }),
): Direction[] {
  const neighbours: Neighbour[] = [];
  let at = lists.first(owner);
  for (; at !== NONE && neighbours.length < MAX_NEIGHBOURS; at = lists.next(at)) {
    neighbours.push(neighbourAt(at));
  }
  const more = lists.counts[owner] - neighbours.length;
  return neighbours.length === 0 ? [] : [{ label, neighbours, more }];
}
