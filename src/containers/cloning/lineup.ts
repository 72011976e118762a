import { NONE, type Entity } from "../../world/entity.js";
import type { DeferredError } from "../../world/errors.js";
import { keySlot } from "../keys/keys.js";
import type { LookupStructure } from "../keys/lookup-container.js";
import type { Queue } from "../keys/queue.js";
import type { Linkage } from "../linkage.js";
import type { Structure } from "../structure.js";

/** The order of a container's members, in a form that can be given to a container. */
export interface Lineup {
  /** The order in which to link them. */
  readonly links: readonly Entity[];
  /** The order in which they were queued, where that is not the same thing. */
  readonly turns: readonly Entity[];
}

const isQueue = (structure: Structure): structure is Queue => "requeue" in structure;
const isLookup = (structure: Structure): structure is LookupStructure => "pushMatches" in structure;

export function membersOf({ structure }: Linkage): Entity[] {
  const members = [];
  for (let e = structure.first(NONE); e !== NONE; e = structure.next(e)) members.push(e);
  return members;
}

/** As much of the order of `source` as `target` can keep. */
export function lineUp(source: Linkage, target: Linkage): Lineup {
  const { structure } = source;
  const members = membersOf(source);
  const hasHiddenOrder = isLookup(structure) && !structure.isWalkedByKey;
  const links = hasHiddenOrder && isLookup(target.structure) ? byKey(source, structure) : members;
  if (!isQueue(structure) || !isQueue(target.structure)) return { links, turns: [] };
  const { priorities } = structure;
  return { links, turns: [...members].sort((a, b) => priorities.turnOf(a) - priorities.turnOf(b)) };
}

/** The same order, for the entities that stand in for the members. `NONE` leaves one out. */
export function recast({ links, turns }: Lineup, standIn: (member: Entity) => Entity): Lineup {
  return { links: links.map(standIn), turns: turns.map(standIn) };
}

/**
 * Links those of a lineup that are alive, or moves them into line. Keeps in `errors` whatever is
 * thrown, and returns false if the container refused any.
 */
export function install(target: Linkage, { links, turns }: Lineup, errors: DeferredError): boolean {
  const { core, membership, structure } = target;
  let isWhole = true;
  for (const e of links) {
    // Safe mode lets no member move.
    if (!core.entities.isAlive(e) || (membership.pins && membership.has(e))) continue;
    try {
      target.place(e, NONE);
    } catch (error) {
      errors.keep(error);
      // If it was an observer that threw, the entity got in all the same.
      if (core.entities.isAlive(e) && !membership.has(e)) isWhole = false;
    }
  }
  if (isQueue(structure)) for (const e of turns) if (membership.has(e)) structure.requeue(e);
  return isWhole;
}

/** The members, with those of each key in the order that a look-up gives. */
function byKey(source: Linkage, structure: LookupStructure): Entity[] {
  const { stack } = source.core;
  const ordered = new Set<Entity>();
  for (const e of membersOf(source)) {
    if (ordered.has(e)) continue;
    const base = stack.top;
    structure.pushMatches(structure.keys.copyAt(keySlot(e)), undefined);
    for (let i = base; i < stack.top; i++) ordered.add(stack.items[i]);
    stack.top = base;
    ordered.add(e);
  }
  return [...ordered];
}
