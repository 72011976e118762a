import { DeferredError, fail, HookworkError } from "../../base/errors.js";
import type { Entities } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import type { NumberColumn } from "../../world/fields/numbers.js";
import type { Spawner } from "../../world/spawn/spawner.js";
import type { Destroyer } from "../../world/transactions/destroyer.js";
import type { Bindings } from "./bindings/bindings.js";
import {
  COMMAND_COUNT,
  COMMAND_SIZE,
  DESTROY,
  ERROR_LENGTH,
  FIRST_COMMAND,
  NEXT,
  OPCODE,
  OPERAND,
  RESULT_SIZE,
  SPAWN,
  THREAD,
  VALUE,
  type ControlBlock,
} from "./control-block.js";

/** What applying commands needs of a world. */
interface CommitContext {
  readonly entities: Entities;
  readonly spawner: Spawner;
  readonly destroyer: Destroyer;
}

/**
 * Finishes a run on the calling thread, by applying the commands that the kernels logged. It goes
 * batch by batch, so they are applied in the order of the matches, whichever threads ran them.
 */
export class Committer {
  private readonly errors = new DeferredError();
  /** The log of the command that `eachCommand` is visiting, and that command's index in it. */
  private log: Float64Array;
  private at = 0;
  private spawnCount = 0;

  constructor(
    private readonly core: CommitContext,
    private readonly control: ControlBlock,
    private readonly bindings: Bindings,
  ) {
    this.log = control.logs[0];
  }

  /**
   * Throws the error of the first batch that failed, or else applies the commands. `thrown` is what a
   * kernel threw on the calling thread, if anything.
   */
  commit(name: string, batchCount: number, thrown: unknown): void {
    const { results, logs } = this.control;
    let total = 0;
    for (let at = 0; at < batchCount * RESULT_SIZE; at += RESULT_SIZE) {
      if (results[at + ERROR_LENGTH] !== 0) this.throwFailure(name, at, thrown);
      total += results[at + COMMAND_COUNT];
    }
    if (total === 0) return;
    const most = logs[0].length / COMMAND_SIZE;
    if (total > most) {
      fail(
        "KERNEL_FAILED",
        `Kernel "${name}" gave ${total} commands, and its pool has room for ${most}. Raise maxCommands.`,
      );
    }
    const { entities } = this.core;
    this.spawnCount = 0;
    this.eachCommand(batchCount, this.countSpawns);
    entities.checkRoom(this.spawnCount);
    // Keep destroyed entities' numbers from reuse, so that no command meets a new entity under an
    // old number.
    entities.whileHeld(this.applyAll, batchCount);
    this.errors.rethrow();
  }

  private throwFailure(name: string, at: number, thrown: unknown): never {
    const { results, errorTexts } = this.control;
    const thread = results[at + THREAD];
    const text = String.fromCharCode(...errorTexts[thread].subarray(0, results[at + ERROR_LENGTH]));
    const error = new HookworkError("KERNEL_FAILED", `Kernel "${name}" failed: ${text}`);
    throw thread === 0 ? Object.assign(error, { cause: thrown }) : error;
  }

  private eachCommand(batchCount: number, visit: (opcode: number, operand: number) => void): void {
    const { results, logs } = this.control;
    for (let result = 0; result < batchCount * RESULT_SIZE; result += RESULT_SIZE) {
      const log = (this.log = logs[results[result + THREAD]]);
      const start = results[result + FIRST_COMMAND] * COMMAND_SIZE;
      const end = start + results[result + COMMAND_COUNT] * COMMAND_SIZE;
      for (this.at = start; this.at < end; this.at += COMMAND_SIZE) {
        visit(log[this.at + OPCODE] | 0, log[this.at + OPERAND] | 0);
      }
    }
  }

  private readonly countSpawns = (opcode: number, operand: number): void => {
    if (opcode === SPAWN) this.spawnCount += 1 + this.bindings.templates[operand].descendantCount;
  };

  private readonly applyAll = (batchCount: number): void =>
    this.eachCommand(batchCount, this.apply);

  /**
   * Applies one command. If the world refuses it, the error is kept and the other commands still
   * apply.
   */
  private readonly apply = (opcode: number, operand: number): void => {
    const { core, bindings } = this;
    try {
      if (opcode === DESTROY) core.destroyer.destroy(operand);
      else if (opcode === SPAWN) {
        core.spawner.spawnMany(1, bindings.templates[operand], this.initialise);
      }
    } catch (error) {
      this.errors.keep(error);
    }
  };

  /** Applies the chain of `SET`s of the `SPAWN` that is being visited. */
  private readonly initialise = (entity: Entity): void => {
    const { log } = this;
    for (let at = log[this.at + NEXT]; at !== 0; at = log[at + NEXT]) {
      const { store, field } = this.bindings.columnOwners[log[at + OPERAND]];
      store.checkHeldBy(entity);
      if (field.traits.isEncoded === true) {
        (field.column as NumberColumn)[entity] = log[at + VALUE];
        // Reading throws if the value is not one of the field's codes.
        field.read(entity);
      } else {
        field.check(log[at + VALUE]);
        field.write(entity, log[at + VALUE]);
      }
    }
  };
}
