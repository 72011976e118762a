/** The `context` that kernels are given. It records their commands in a `CommandLog`. */
import { hasBit } from "../../algorithms/bits.js";
import { scramble } from "../../algorithms/hash.js";
import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import { MAX_ENTITY, type Entity } from "../../world/entities/entity.js";
import type { BindingViews } from "./bindings/views.js";
import { DESTROY, SPAWN, type CommandLog } from "./commands.js";
import { JOB } from "./control-block.js";
import type { KernelContext, SpawnToken } from "./types.js";

function checkEntity(entity: Entity, subject: string): void {
  if ((entity & MAX_ENTITY) === entity) return;
  fail("INVALID_ENTITY", `${subject} takes an entity, not ${describe(entity)}.`);
}

/**
 * Makes one thread's context. Its methods do not use `this`, so a module of kernels can destructure
 * it.
 */
export function createContext(
  job: Float64Array,
  living: Int32Array,
  views: BindingViews,
  commands: CommandLog,
): KernelContext {
  const { components, prefabs, columns } = views;
  return {
    get tick() {
      return job[JOB.tick];
    },

    has(entity, component) {
      checkEntity(entity, "context.has");
      const bits = components.get(component);
      if (bits === undefined) refuse("The term of context.has", "a bound component", component);
      return hasBit(bits, entity);
    },

    random(entity, n = 0) {
      checkEntity(entity, "context.random");
      if (!Number.isInteger(n)) refuse("The n of context.random", "a whole number", n);
      const moment = scramble(scramble(job[JOB.seed] ^ 0x3c6ef372) + job[JOB.tick]);
      return (scramble(scramble(moment ^ entity) + n) >>> 0) / 2 ** 32;
    },

    destroy(entity) {
      checkEntity(entity, "context.destroy");
      // Ignore a dead entity here, since a spawn of this very run may take its number before the
      // command is applied.
      if (hasBit(living, entity)) commands.add(DESTROY, entity);
    },

    spawn(prefab) {
      const id =
        prefabs.get(prefab) ?? refuse("The argument of context.spawn", "a bound prefab", prefab);
      // The token is negative, so that it is never mistaken for an entity.
      return ~commands.add(SPAWN, id) as unknown as SpawnToken;
    },

    set(child, column, value) {
      const id = columns.get(column);
      if (id === undefined) {
        const expected = "one of a bound component, with one number a row";
        refuse("The column of context.set", expected, column);
      }
      if (typeof value !== "number") refuse("The value of context.set", "a number", value);
      commands.set(child, id, value);
    },
  };
}
