/** Where an entity is linked, and to whom. It only reads, so looking never changes a game. */
import { GraphState } from "../../../containers/graph/graph-state.js";
import { ContainerInternals } from "../../../containers/common/container-internals.js";
import { RelationStructure } from "../../../containers/relation/relation-structure.js";
import type { OwnedLists } from "../../../algorithms/owned-lists.js";
import type { Core } from "../../../world/core.js";
import { EntityField } from "../../../world/fields/entity-field.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { Store } from "../../../world/components/store.js";
import { splitLabel } from "../../recorder/label.js";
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

export interface Place {
  readonly key: object;
  readonly name: string;
  readonly kind: string;
  readonly directions: readonly Direction[];
}

const MOST_LISTED = 12;

export const storesOf = (core: Core): Store[] =>
  core.registry.holders.filter((holder) => holder instanceof Store);

/** The containers, relations and graphs that hold `entity`, and the fields that point at it. */
export function placesOf(core: Core, entity: Entity): Place[] {
  const places: Place[] = [];
  for (const key of core.registry.holders) {
    if (key instanceof GraphState) {
      places.push({ key, ...splitLabel(key.rows.label), directions: inGraph(key, entity) });
    } else if (key instanceof ContainerInternals) {
      places.push({
        key,
        ...splitLabel(key.label),
        directions: inLinkage(key as ContainerInternals, entity),
      });
    }
  }
  for (const key of storesOf(core).flatMap((store) => store.fields)) {
    if (!(key instanceof EntityField)) continue;
    const directions = listed("pointed at by", key.targets.lists, entity);
    places.push({ key, name: key.label, kind: "entity field", directions });
  }
  return places.filter((place) => place.directions.length > 0);
}

function inLinkage({ membership, structure }: ContainerInternals, entity: Entity): Direction[] {
  const isMember = membership.has(entity);
  const beside = isMember
    ? [single("previous", structure.prev(entity)), single("next", structure.next(entity))]
    : [];
  if (!(structure instanceof RelationStructure)) return beside;
  const target = isMember ? [single("target", structure.lists.owners[entity])] : [];
  return [...beside, ...target, ...listed("members", structure.lists, entity)];
}

function inGraph({ core, edges, rows }: GraphState, entity: Entity): Direction[] {
  const dataOf = (edge: number): string =>
    rows.fields
      .map((field, i) => `${rows.names[i]} ${readText(core, field, edge).text}`)
      .join(", ");
  const across = (ends: OwnedLists) => (edge: number) => ({
    entity: ends.owners[edge],
    note: dataOf(edge),
  });
  return [
    ...listed("edges to", edges.outgoing, entity, across(edges.incoming)),
    ...listed("edges from", edges.incoming, entity, across(edges.outgoing)),
  ];
}

const single = (label: string, entity: Entity): Direction => ({
  label,
  neighbours: [{ entity }],
  more: 0,
});

/** The start of the list that `owner` owns, or no direction if that is empty. */
function listed(
  label: string,
  lists: OwnedLists,
  owner: Entity,
  neighbourAt = (entity: Entity): Neighbour => ({ entity }),
): Direction[] {
  const neighbours: Neighbour[] = [];
  let at = lists.first(owner);
  for (; at !== NONE && neighbours.length < MOST_LISTED; at = lists.next(at)) {
    neighbours.push(neighbourAt(at));
  }
  const more = lists.counts[owner] - neighbours.length;
  return neighbours.length === 0 ? [] : [{ label, neighbours, more }];
}
