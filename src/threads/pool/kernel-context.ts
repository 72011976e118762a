/** The `context` that kernels are given, and the log in which it records their commands. */
import { hasBit } from "../../algorithms/bits.js";
import { scramble } from "../../algorithms/hash.js";
import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import { MAX_ENTITY, type Entity } from "../../world/entities/entity.js";
import type { BindingViews } from "./bindings/views.js";
import {
  COMMAND_SIZE,
  DESTROY,
  NEXT,
  OPCODE,
  OPERAND,
  SEED,
  SET,
  SPAWN,
  TICK,
  VALUE,
} from "./control-block.js";
import type { KernelContext, SpawnToken } from "./types.js";

/** The commands of one thread in one run. Once the log is full, it only counts them. */
export class CommandLog {
  count = 0;
  /** The count when the present call of the kernel began. */
  callStart = 0;

  constructor(private readonly log: Float64Array) {}

  /** Appends a command, and returns its number. */
  add(opcode: number, operand: number): number {
    const { log } = this;
    const at = this.count * COMMAND_SIZE;
    if (at < log.length) {
      log[at + OPCODE] = opcode;
      log[at + OPERAND] = operand;
      log[at + VALUE] = at;
      log[at + NEXT] = 0;
    }
    return this.count++;
  }

  /** Adds a `SET` to the end of the chain that starts at a `SPAWN`. */
  set(token: unknown, column: number, value: number): void {
    const { log } = this;
    const spawn = typeof token === "number" && Number.isInteger(token) ? ~token : -1;
    const head = spawn * COMMAND_SIZE;
    const isRecent = spawn >= this.callStart && spawn < this.count;
    if (!isRecent || (head < log.length && log[head + OPCODE] !== SPAWN)) {
      const expected = "what context.spawn returned in this call of the kernel";
      refuse("The first argument of context.set", expected, token);
    }
    const at = this.add(SET, column) * COMMAND_SIZE;
    if (at >= log.length) return;
    log[at + VALUE] = value;
    log[log[head + VALUE] + NEXT] = at;
    log[head + VALUE] = at;
  }
}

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
