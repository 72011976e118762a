import { hashNumber } from "../../algorithms/hash.js";
import { checkChoice, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { internalsOf } from "../../base/internals.js";
import { allocate } from "../../base/memory.js";
import type { Core } from "../../world/core.js";
import { filterOf, LazyQuery } from "../../world/queries/lazy-query.js";
import type { Query } from "../../world/queries/query.js";
import type { Bindings } from "./bindings/bindings.js";
import {
  BATCH_COUNT,
  createBoard,
  DEATHS,
  KERNEL,
  MAX_NUMBERS,
  NUMBER_COUNT,
  NUMBERS,
  SEED,
  SERIAL,
  TICK,
  UNCLAIMED,
  UNFINISHED,
  type Board,
} from "./control-block.js";
import { Crew } from "./workers.js";
import { Cutter } from "./cutter.js";
import { Outcome } from "./committer.js";
import { Runner, type KernelFactory } from "./runner.js";
import { Scalars } from "./scalars.js";
import { Views } from "./bindings/views.js";
import { awaitBatches, canSleep } from "./waiting.js";

export interface Limits {
  readonly threads: number;
  readonly timeout: number;
  readonly maxCommands: number;
}

/** The calling thread's side of a run: it posts the job, works with the rest, and settles it. */
export class Dispatcher {
  readonly crew: Crew;
  isClosed = false;
  private isRunning = false;
  private readonly board: Board;
  private readonly scalars: Scalars;
  private readonly runner: Runner;
  private readonly cutter: Cutter;
  private readonly outcome: Outcome;
  private readonly maySleep: boolean;

  constructor(
    private readonly core: Core,
    private readonly bindings: Bindings,
    factory: KernelFactory,
    readonly limits: Limits,
  ) {
    const { threads, maxCommands } = limits;
    const board = (this.board = createBoard(core.capacity, threads, maxCommands, core.memory));
    const counter = new Scalars(new Float64Array(0), false);
    for (const transferState of bindings.carriers) transferState(counter);
    const scalars = allocate(Float64Array, counter.count, core.memory);
    this.scalars = new Scalars(scalars, false);
    const setup = { thread: 0, board, plans: bindings.plans, scalars, living: core.living.bits };
    this.runner = new Runner(setup, new Views(bindings.plans, bindings.hashes), factory);
    this.crew = new Crew(setup, this.runner.names, bindings.schemes);
    this.cutter = new Cutter(board);
    this.outcome = new Outcome(core, board, bindings);
    this.maySleep = canSleep(board.signals);
  }

  run(name: string, query: Query, numbers: readonly number[]): void {
    this.check(name, query, numbers);
    const { core, runner } = this;
    const { signals } = this.board;
    if (Atomics.load(signals, DEATHS) !== 0) this.abandon(name);
    const batchCount = this.cutter.cut(query);
    if (batchCount === 0) return;
    this.post(name, batchCount, numbers);
    this.isRunning = true;
    try {
      Atomics.store(signals, UNFINISHED, batchCount);
      Atomics.store(signals, UNCLAIMED, batchCount);
      if (this.limits.threads > 1) Atomics.notify(signals, UNCLAIMED, batchCount - 1);
      core.lock.run(work, runner);
      if (!awaitBatches(signals, this.limits.timeout, this.maySleep)) this.abandon(name);
      this.crew.print();
      this.outcome.settle(name, batchCount, runner.thrown);
    } finally {
      this.isRunning = false;
      if (this.isClosed) this.crew.end();
    }
  }

  /** In the middle of a run, the workers stay until it ends. */
  close(): void {
    this.isClosed = true;
    if (!this.isRunning) this.crew.end();
  }

  private check(name: string, query: Query, numbers: readonly number[]): void {
    const { names } = this.runner;
    if (!names.includes(name)) checkChoice("The name of a kernel", name, names);
    if (this.isClosed) {
      fail("KERNEL_FAILED", `Kernel "${name}" cannot run: its pool is closed. Create another.`);
    }
    if (this.isRunning) {
      fail("REENTRANT_CALL", `Kernel "${name}" cannot run inside another run. Use world.defer.`);
    }
    this.core.lock.check();
    if (!(internalsOf(query) instanceof LazyQuery))
      refuse("The query of a run", "the result of world.query", query);
    filterOf(this.core, query);
    if (numbers.length > MAX_NUMBERS) {
      refuse("The count of a run's numbers", `at most ${MAX_NUMBERS}`, numbers.length);
    }
    for (let i = 0; i < numbers.length; i++) {
      if (typeof numbers[i] !== "number") refuse("An argument of a kernel", "a number", numbers[i]);
    }
  }

  private post(name: string, batchCount: number, numbers: readonly number[]): void {
    const { core, scalars } = this;
    const { job } = this.board;
    const { carriers } = this.bindings;
    core.signatures.closeBatches();
    job[SERIAL]++;
    job[KERNEL] = this.runner.names.indexOf(name);
    job[BATCH_COUNT] = batchCount;
    job[TICK] = core.schedule.tick;
    job[SEED] = hashNumber(0, core.hashSeed.value, 0);
    job[NUMBER_COUNT] = numbers.length;
    for (let i = 0; i < numbers.length; i++) job[NUMBERS + i] = numbers[i];
    scalars.count = 0;
    for (let i = 0; i < carriers.length; i++) carriers[i](scalars);
  }

  private abandon(name: string): never {
    const hasDied = Atomics.load(this.board.signals, DEATHS) !== 0;
    const what = hasDied ? "died" : `hung or died: it took over ${this.limits.timeout} ms`;
    const remedy = hasDied
      ? "Create another"
      : "Mend the kernel, or create one with a longer timeout";
    this.close();
    fail(
      "KERNEL_TIMEOUT",
      `A worker for kernel "${name}" ${what}. Columns may be half written, and the pool is closed. ${remedy}.`,
    );
  }
}

const work = (runner: Runner): void => runner.work();
