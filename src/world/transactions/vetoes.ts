import type { Core } from "../core.js";
import { DOOMED, DYING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import { fail } from "../../base/errors.js";

/**
 * Throws if the `count` entities written just above the top of the stack, or any that would die
 * with them, may not be destroyed.
 */
export function vet(core: Core, count: number): void {
  const { entities, stack } = core;
  const base = stack.top;
  stack.top += count;
  try {
    for (let i = base; i < stack.top; i++) entities.states[stack.items[i]] |= DOOMED;
    for (let i = base; i < stack.top; i++) doomDependents(core, stack.items[i]);
    for (let i = base; i < stack.top; i++) checkVetoes(core, stack.items[i]);
  } finally {
    while (stack.top > base) entities.states[stack.items[--stack.top]] &= ~DOOMED;
  }
}

function doomDependents(core: Core, entity: Entity): void {
  const { entities, signatures, stack } = core;
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    const { dependents } = signatures.all[id];
    if (dependents?.policy !== "destroy") continue;
    for (let e = dependents.first(entity); e !== NONE; e = dependents.next(e)) {
      if (entities.is(e, DOOMED | DYING)) continue;
      entities.states[e] |= DOOMED;
      stack.push(e);
    }
  }
}

function checkVetoes(core: Core, entity: Entity): void {
  const { entities, signatures } = core;
  if (entities.is(entity, DYING)) return;
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    const { dependents, label, blocksDestroy } = signatures.all[id];
    if (blocksDestroy) {
      fail(
        "STILL_LINKED",
        `Cannot destroy entity ${entity}: it is in ${label}, which is in safe mode. ` +
          `Erase it from there first.`,
      );
    }
    if (dependents?.policy !== "throw") continue;
    for (let e = dependents.first(entity); e !== NONE; e = dependents.next(e)) {
      if (entities.is(e, DOOMED | DYING)) continue;
      fail(
        "TARGET_IN_USE",
        `Cannot destroy entity ${entity}: ${label} links entity ${e} to it. ` +
          `Unlink or destroy its members first.`,
      );
    }
  }
}
