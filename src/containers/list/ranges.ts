/** Names several entities at once, mostly by pushing them on the world's stack. */
import { isObject, refuse } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { fail } from "../../base/errors.js";
import type { Arrangement, ListLinkage } from "./sequence-structure.js";

/** Checks the range from `first` to `last`, both included, and returns the member after it. */
export function endOfRange(list: ListLinkage, first: Entity, last: Entity): Entity {
  const { structure } = list;
  // So that a range from first() to last() is always right.
  if (first === NONE && last === NONE && list.membership.size === 0) return NONE;
  list.checkMember(first);
  list.checkMember(last);
  for (let e = first; e !== NONE; e = structure.next(e)) if (e === last) return structure.next(e);
  fail(
    "INVALID_ARGUMENT",
    `${list.label}: a range cannot run from entity ${first} to entity ${last}, which comes ` +
      `before it. Give the earlier one first.`,
  );
}

/** Pushes the members from `first` up to `end`, which is left out. */
export function pushRange(list: Arrangement, first: Entity, end: Entity): void {
  const { structure, core } = list;
  for (let e = first; e !== end; e = structure.next(e)) core.stack.push(e);
}

export function pushMembers(list: Arrangement): void {
  pushRange(list, list.structure.first(), NONE);
}

/** Pushes entities that the user gave, each of which must be alive. */
export function pushGiven(list: ListLinkage, entities: Iterable<Entity>): void {
  if (Array.isArray(entities)) {
    // An iterator would allocate. The sequence-allocation benchmark guards this.
    for (let i = 0; i < entities.length; i++) pushLiving(list, entities[i] as Entity);
    return;
  }
  if (!isObject(entities) || !(Symbol.iterator in entities)) {
    refuse(`The entities for ${list.label}`, "an array or another iterable", entities);
  }
  for (const e of entities) pushLiving(list, e);
}

function pushLiving({ core, label }: ListLinkage, entity: Entity): void {
  core.entities.checkAlive(entity, label);
  core.stack.push(entity);
}
