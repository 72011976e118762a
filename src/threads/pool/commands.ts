/**
 * The commands by which kernels change the world. Each thread appends them to its `CommandLog`
 * during a run, and the `Committer` applies them afterwards.
 */
import { refuse } from "../../base/arguments.js";
import { DeferredError, fail, HookworkError } from "../../base/errors.js";
import type { Entities } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import type { NumberColumn } from "../../world/fields/numbers.js";
import type { Spawner } from "../../world/spawn/spawner.js";
import type { Destroyer } from "../../world/transactions/destroyer.js";
import type { Bindings } from "./bindings/bindings.js";
import { COMMAND_SIZE, RESULT, type ControlBlock } from "./control-block.js";

// The offsets in a command's record in a log, which has `COMMAND_SIZE` numbers.
const OPCODE = 0;
/** The entity to destroy, or the number of the prefab or of the column. */
const OPERAND = 1;
/**
 * For a `SET`, the value to write. For a `SPAWN`, the index of the last record of its chain of
 * `SET`s.
 */
const VALUE = 2;
/** The index of the next `SET` for the same spawn, or 0. */
const NEXT = 3;

// The opcodes.
export const DESTROY = 0;
export const SPAWN = 1;
const SET = 2;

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
   * Throws the error of the first batch that failed, or else applies the commands. `thrown` is what
   * a kernel threw on the calling thread, if anything.
   */
  commit(name: string, batchCount: number, thrown: unknown): void {
    const { results, logs } = this.control;
    let total = 0;
    for (let at = 0; at < batchCount * RESULT.size; at += RESULT.size) {
      if (results[at + RESULT.errorLength] !== 0) this.throwFailure(name, at, thrown);
      total += results[at + RESULT.commandCount];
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
    const thread = results[at + RESULT.thread];
    const text = String.fromCharCode(
      ...errorTexts[thread].subarray(0, results[at + RESULT.errorLength]),
    );
    const error = new HookworkError("KERNEL_FAILED", `Kernel "${name}" failed: ${text}`);
    throw thread === 0 ? Object.assign(error, { cause: thrown }) : error;
  }

  private eachCommand(batchCount: number, visit: (opcode: number, operand: number) => void): void {
    const { results, logs } = this.control;
    for (let result = 0; result < batchCount * RESULT.size; result += RESULT.size) {
      const log = (this.log = logs[results[result + RESULT.thread]]);
      const start = results[result + RESULT.firstCommand] * COMMAND_SIZE;
      const end = start + results[result + RESULT.commandCount] * COMMAND_SIZE;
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
