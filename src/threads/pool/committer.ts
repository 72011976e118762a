import { DeferredError, fail, HookworkError } from "../../base/errors.js";
import type { Core } from "../../world/core.js";
import type { Entity } from "../../world/entities/entity.js";
import type { NumberColumn } from "../../world/fields/numbers.js";
import type { Bindings } from "./bindings/bindings.js";
import {
  COMMAND,
  COMMAND_COUNT,
  DESTROY,
  FAILURE,
  FIRST_COMMAND,
  NEXT,
  RECEIPT,
  SPAWN,
  SUBJECT,
  THREAD,
  VALUE,
  VERB,
  type Board,
} from "./control-block.js";

/** Reads what the threads left on the board, batch by batch, and so in the order of the matches. */
export class Outcome {
  private readonly errors = new DeferredError();
  /** The command in hand. */
  private log: Float64Array;
  private at = 0;
  private births = 0;

  constructor(
    private readonly core: Core,
    private readonly board: Board,
    private readonly bindings: Bindings,
  ) {
    this.log = board.logs[0];
  }

  /** Throws the first failure, or else applies the commands. `thrown` is the calling thread's. */
  settle(name: string, batchCount: number, thrown: unknown): void {
    const { receipts, logs } = this.board;
    let total = 0;
    for (let at = 0; at < batchCount * RECEIPT; at += RECEIPT) {
      if (receipts[at + FAILURE] !== 0) this.throwFailure(name, at, thrown);
      total += receipts[at + COMMAND_COUNT];
    }
    if (total === 0) return;
    const most = logs[0].length / COMMAND;
    if (total > most) {
      fail(
        "KERNEL_FAILED",
        `Kernel "${name}" gave ${total} commands, and its pool has room for ${most}. Raise maxCommands.`,
      );
    }
    const { entities } = this.core;
    this.births = 0;
    this.eachCommand(batchCount, this.countBirths);
    entities.checkRoom(this.births);
    // So that no command meets another entity under the number that it names.
    entities.hold();
    this.eachCommand(batchCount, this.apply);
    entities.release();
    this.errors.rethrow();
  }

  private throwFailure(name: string, at: number, thrown: unknown): never {
    const { receipts, reports } = this.board;
    const thread = receipts[at + THREAD];
    const text = String.fromCharCode(...reports[thread].subarray(0, receipts[at + FAILURE]));
    const error = new HookworkError("KERNEL_FAILED", `Kernel "${name}" failed: ${text}`);
    throw thread === 0 ? Object.assign(error, { cause: thrown }) : error;
  }

  private eachCommand(batchCount: number, visit: (verb: number, subject: number) => void): void {
    const { receipts, logs } = this.board;
    for (let receipt = 0; receipt < batchCount * RECEIPT; receipt += RECEIPT) {
      const log = (this.log = logs[receipts[receipt + THREAD]]);
      const start = receipts[receipt + FIRST_COMMAND] * COMMAND;
      const end = start + receipts[receipt + COMMAND_COUNT] * COMMAND;
      for (this.at = start; this.at < end; this.at += COMMAND) {
        visit(log[this.at + VERB] | 0, log[this.at + SUBJECT] | 0);
      }
    }
  }

  private readonly countBirths = (verb: number, subject: number): void => {
    if (verb === SPAWN) this.births += 1 + this.bindings.templates[subject].descendantCount;
  };

  /** A command that the world refuses does not hold up the others. */
  private readonly apply = (verb: number, subject: number): void => {
    const { core, bindings } = this;
    try {
      if (verb === DESTROY) core.destroyer.destroy(subject);
      else if (verb === SPAWN)
        core.spawner.spawnMany(1, bindings.templates[subject], this.initialise);
    } catch (error) {
      this.errors.keep(error);
    }
  };

  private readonly initialise = (entity: Entity): void => {
    const { log } = this;
    for (let at = log[this.at + NEXT]; at !== 0; at = log[at + NEXT]) {
      const { store, field } = this.bindings.homes[log[at + SUBJECT]];
      store.checkHeldBy(entity);
      if (field.traits.isEncoded === true) {
        (field.column as NumberColumn)[entity] = log[at + VALUE];
        // Throws if that is not one of its codes.
        field.read(entity);
      } else {
        field.check(log[at + VALUE]);
        field.write(entity, log[at + VALUE]);
      }
    }
  };
}
