import { hasBit } from "../../algorithms/bits.js";
import { scramble } from "../../algorithms/hash.js";
import { refuse } from "../../base/arguments.js";
import { MAX_ENTITY, type Entity } from "../../world/entities/entity.js";
import { describe, fail } from "../../base/errors.js";
import { DESTROY, SEED, SPAWN, TICK } from "./control-block.js";
import type { Commands } from "./commands.js";
import type { Setup } from "./bindings/plans.js";
import type { KernelContext, SpawnToken } from "./types.js";
import type { Views } from "./bindings/views.js";

function checkEntity(entity: Entity, subject: string): void {
  if ((entity & MAX_ENTITY) === entity) return;
  fail("INVALID_ENTITY", `${subject} takes an entity, not ${describe(entity)}.`);
}

/** Its methods work unbound, so that a kernel module can take them apart. */
export function createContext(setup: Setup, views: Views, commands: Commands): KernelContext {
  const { living } = setup;
  const { job } = setup.board;
  const { components, prefabs, columns } = views;
  return {
    get tick() {
      return job[TICK];
    },

    has(entity, component) {
      checkEntity(entity, "context.has");
      const bits = components.get(component);
      return hasBit(
        bits ?? refuse("The term of context.has", "a bound component", component),
        entity,
      );
    },

    random(entity, n = 0) {
      checkEntity(entity, "context.random");
      if (!Number.isInteger(n)) refuse("The n of context.random", "a whole number", n);
      const moment = scramble(scramble(job[SEED] ^ 0x3c6ef372) + job[TICK]);
      return (scramble(scramble(moment ^ entity) + n) >>> 0) / 2 ** 32;
    },

    destroy(entity) {
      checkEntity(entity, "context.destroy");
      // A free number may be taken by a spawn of this very run.
      if (hasBit(living, entity)) commands.add(DESTROY, entity);
    },

    spawn(prefab) {
      const id =
        prefabs.get(prefab) ?? refuse("The argument of context.spawn", "a bound prefab", prefab);
      // Negative, so that it is never taken for an entity.
      return ~commands.add(SPAWN, id) as unknown as SpawnToken;
    },

    set(child, column, value) {
      const id = columns.get(column);
      if (id === undefined) {
        refuse(
          "The column of context.set",
          "one of a bound component, with one number a row",
          column,
        );
      }
      if (typeof value !== "number") refuse("The value of context.set", "a number", value);
      commands.set(child, id, value);
    },
  };
}
