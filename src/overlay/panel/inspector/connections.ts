/** Where an entity is linked, and to whom. It only reads, so looking never changes a game. */
import type { OwnedLists } from "../../../algorithms/owned-lists.js";
import { ContainerInternals } from "../../../containers/common/container-internals.js";
import { GraphState } from "../../../containers/graph/graph-state.js";
import { RelationStructure } from "../../../containers/relation/relation-structure.js";
import { Store } from "../../../world/components/store.js";
import type { Core } from "../../../world/core.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { EntityField } from "../../../world/fields/entity-field.js";
import { splitLabel } from "../../recorder/container-stats.js";
import { readText } from "./field-text.js";

export interface Neighbour {
  /** `NONE` past an end. */
  readonly entity: Entity;
  /** The data of an edge. */
  readonly note?: string;
}

/** The neighbours in one direction. `more` counts those that are left out. */
export interface Direction {
  readonly label: string;
  readonly neighbours: readonly Neighbour[];
  readonly more: number;
}

export interface Connection {
  readonly key: object;
  readonly name: string;
  readonly kind: string;
  readonly directions: readonly Direction[];
}

const MAX_NEIGHBOURS = 12;

export const storesOf = (core: Core): Store[] =>
  core.registry.holders.filter((holder) => holder instanceof Store);

/** The containers, relations and graphs that hold `entity`, and the fields that point at it. */
export function connectionsOf(core: Core, entity: Entity): Connection[] {
  const places: Connection[] = [];
  for (const key of core.registry.holders) {
    if (key instanceof GraphState) {
      places.push({
        key,
        ...splitLabel(key.rows.label),
        directions: directionsInGraph(key, entity),
      });
    } else if (key instanceof ContainerInternals) {
      places.push({
        key,
        ...splitLabel(key.label),
        directions: directionsInContainer(key as ContainerInternals, entity),
      });
    }
  }
  for (const key of storesOf(core).flatMap((store) => store.fields)) {
    if (!(key instanceof EntityField)) continue;
    const directions = directionOfList("pointed at by", key.targets.lists, entity);
    places.push({ key, name: key.label, kind: "entity field", directions });
  }
  return places.filter((place) => place.directions.length > 0);
}

function directionsInContainer(
  { membership, structure }: ContainerInternals,
  entity: Entity,
): Direction[] {
  const isMember = membership.has(entity);
  const beside = isMember
    ? [directionTo("previous", structure.prev(entity)), directionTo("next", structure.next(entity))]
    : [];
  if (!(structure instanceof RelationStructure)) return beside;
  const target = isMember ? [directionTo("target", structure.lists.owners[entity])] : [];
  return [...beside, ...target, ...directionOfList("members", structure.lists, entity)];
}

function directionsInGraph({ core, edges, rows }: GraphState, entity: Entity): Direction[] {
  const dataOf = (edge: number): string =>
    rows.fields
      .map((field, i) => `${rows.names[i]} ${readText(core, field, edge).text}`)
      .join(", ");
  const across = (ends: OwnedLists) => (edge: number) => ({
    entity: ends.owners[edge],
    note: dataOf(edge),
  });
  return [
    ...directionOfList("edges to", edges.outgoing, entity, across(edges.incoming)),
    ...directionOfList("edges from", edges.incoming, entity, across(edges.outgoing)),
  ];
}

const directionTo = (label: string, entity: Entity): Direction => ({
  label,
  neighbours: [{ entity }],
  more: 0,
});

/** The start of the list that `owner` owns, or no direction if that is empty. */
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
