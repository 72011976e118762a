import { hashNumber } from "../../algorithms/hash.js";
import { checkChoice, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { internalsOf } from "../../base/internals.js";
import { allocate } from "../../base/memory.js";
import type { Core } from "../../world/core.js";
import { filterOf, LazyQuery } from "../../world/queries/lazy-query.js";
import type { Query } from "../../world/queries/query.js";
import type { Bindings } from "./bindings/bindings.js";
import { ScalarStream } from "./bindings/plans.js";
import { BindingViews } from "./bindings/views.js";
import { Committer } from "./commands.js";
import { Batcher, ControlBlock, JOB, MAX_NUMBERS } from "./control-block.js";
import { Runner, type KernelFactory } from "./runner.js";
import { Workers } from "./workers.js";

/** The pool's options of the same names, with their defaults filled in. */
export interface PoolLimits {
  readonly threads: number;
  readonly timeout: number;
  readonly maxCommands: number;
}

/**
 * The calling thread's side of a run. It writes the job, runs batches alongside the workers, waits
 * for them, and then has the commands applied.
 */
export class Dispatcher {
  readonly workers: Workers;
  isClosed = false;
  private isRunning = false;
  private readonly control: ControlBlock;
  private readonly scalars: ScalarStream;
  private readonly runner: Runner;
  private readonly batcher: Batcher;
  private readonly committer: Committer;

  constructor(
    private readonly core: Core,
    private readonly bindings: Bindings,
    factory: KernelFactory,
    readonly limits: PoolLimits,
  ) {
    const { threads, maxCommands } = limits;
    const control = new ControlBlock(core.capacity, threads, maxCommands, core.memory);
    this.control = control;
    // A stream with no room counts how many scalars the bindings have.
    const counter = new ScalarStream(new Float64Array(0), false);
    for (const transfer of bindings.transfers) transfer(counter);
    const scalars = allocate(Float64Array, counter.count, core.memory);
    this.scalars = new ScalarStream(scalars, false);
    const setup = { thread: 0, control, plans: bindings.plans, scalars, living: core.living.bits };
    this.runner = new Runner(setup, new BindingViews(bindings.plans, bindings.hashes), factory);
    this.workers = new Workers(setup, this.runner.names, bindings.domains);
    this.batcher = new Batcher(control);
    this.committer = new Committer(core, control, bindings);
  }

  run(name: string, query: Query, numbers: readonly number[]): void {
    this.check(name, query, numbers);
    const { core, runner, workers } = this;
    if (workers.hasDied) this.abandon(name);
    const batchCount = this.batcher.split(query);
    if (batchCount === 0) return;
    this.writeJob(name, batchCount, numbers);
    this.isRunning = true;
    try {
      workers.offer(batchCount);
      core.lock.run(work, runner);
      if (!workers.waitForBatches(this.limits.timeout)) this.abandon(name);
      workers.print();
      this.committer.commit(name, batchCount, runner.thrown);
    } finally {
      this.isRunning = false;
      if (this.isClosed) workers.end();
    }
  }

  /** Closes the pool. If a run is in progress, the workers are ended only when it ends. */
  close(): void {
    this.isClosed = true;
    if (!this.isRunning) this.workers.end();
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
    if (!(internalsOf(query) instanceof LazyQuery)) {
      refuse("The query of a run", "the result of world.query", query);
    }
    // This throws if the query belongs to another world.
    filterOf(this.core, query);
    if (numbers.length > MAX_NUMBERS) {
      refuse("The count of a run's numbers", `at most ${MAX_NUMBERS}`, numbers.length);
    }
    for (let i = 0; i < numbers.length; i++) {
      if (typeof numbers[i] !== "number") refuse("An argument of a kernel", "a number", numbers[i]);
    }
  }

  private writeJob(name: string, batchCount: number, numbers: readonly number[]): void {
    const { core, scalars } = this;
    const { job } = this.control;
    const { transfers } = this.bindings;
    // Kernels read the components' bitsets directly, so no spawn or destroy may be left pending.
    core.signatures.closeBatches();
    job[JOB.runNumber]++;
    job[JOB.kernel] = this.runner.names.indexOf(name);
    job[JOB.batchCount] = batchCount;
    job[JOB.tick] = core.schedule.tick;
    job[JOB.seed] = hashNumber(0, core.hashSeed.value, 0);
    job[JOB.numberCount] = numbers.length;
    for (let i = 0; i < numbers.length; i++) job[JOB.numbers + i] = numbers[i];
    scalars.count = 0;
    for (let i = 0; i < transfers.length; i++) transfers[i](scalars);
  }

  /** Closes the pool because a worker has hung or died, and throws. */
  private abandon(name: string): never {
    const { hasDied } = this.workers;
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
