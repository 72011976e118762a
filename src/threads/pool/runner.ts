import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { describeThrown, fail } from "../../base/errors.js";
import { ScalarStream, type NamedPlan } from "./bindings/plans.js";
import type { BindingViews } from "./bindings/views.js";
import { CommandLog } from "./commands.js";
import { JOB, RESULT, UNCLAIMED, UNFINISHED, type ControlBlock } from "./control-block.js";
import { createContext } from "./kernel-context.js";
import type { Kernel, KernelContext, KernelSet } from "./types.js";

/** Makes one thread's kernels, from its view of the bindings. */
export type KernelFactory<View = never, Set = KernelSet> = (
  view: View,
  context: KernelContext,
) => Set;

/** All that a thread needs to run kernels. The calling thread is number 0. */
export interface ThreadSetup {
  readonly thread: number;
  readonly control: ControlBlock;
  readonly plans: readonly NamedPlan[];
  readonly scalars: Float64Array;
  /** The bits of the living entities. */
  readonly living: Int32Array;
}

/**
 * The message and the stack of whatever was thrown. It must not throw, or a batch would never
 * finish.
 */
export function describeFailure(thrown: unknown): string {
  try {
    if (!(thrown instanceof Error)) return `it threw ${describeThrown(thrown)}.`;
    const { name, message } = thrown;
    const stack = typeof thrown.stack === "string" ? thrown.stack : "";
    return stack.includes(message) && stack !== "" ? stack : `${name}: ${message}\n${stack}`;
  } catch {
    return "it threw something that cannot be printed.";
  }
}

function checkKernel(name: string, kernel: Kernel): void {
  checkFunction(`The kernel "${name}"`, kernel);
  // Only async functions and generators have a `toStringTag`. A worker would never resume one.
  if (!(Symbol.toStringTag in kernel)) return;
  fail("INVALID_ARGUMENT", `The kernel "${name}" may not be async or a generator. Make it plain.`);
}

/**
 * Runs batches on one thread. The calling thread has a runner too, so every thread does exactly the
 * same.
 */
export class Runner {
  /** The kernels' names, sorted. Jobs number them in this order. */
  readonly names: readonly string[];
  /** What a kernel first threw in this thread in the latest run. */
  thrown: unknown = undefined;
  private readonly set: KernelSet;
  private readonly kernels: readonly Kernel[];
  private readonly commands: CommandLog;
  private readonly scalars: ScalarStream;
  /**
   * The arguments of a kernel. It starts with non-numbers, so that V8 keeps each fraction boxed,
   * and boxes it once a run and not once a call.
   */
  private readonly args: unknown[] = [undefined, undefined];
  private runNumber = 0;
  private hasReported = false;

  constructor(
    private readonly setup: ThreadSetup,
    private readonly views: BindingViews,
    factory: KernelFactory,
  ) {
    this.commands = new CommandLog(setup.control.logs[setup.thread]);
    this.scalars = new ScalarStream(setup.scalars, true);
    const context = createContext(setup.control.job, setup.living, views, this.commands);
    const set = factory(views.bound as never, context);
    if (!isObject(set) || Object.keys(set).length === 0) {
      refuse("What defineKernels' function returns", "a plain object of kernels", set);
    }
    views.openHashes();
    this.set = set;
    this.names = Object.keys(set).sort();
    this.kernels = this.names.map((name) => set[name]);
    for (const name of this.names) checkKernel(name, set[name]);
  }

  /** Claims and runs batches until none is on offer. */
  work(): void {
    const { signals, job } = this.setup.control;
    for (let left; (left = Atomics.load(signals, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(signals, UNCLAIMED, left, left - 1) !== left) continue;
      // Check which run this is only after claiming: one may have ended, and another begun, since
      // the load.
      if (job[JOB.runNumber] !== this.runNumber) this.begin();
      this.runBatch((job[JOB.batchCount] - left) | 0);
      if (Atomics.sub(signals, UNFINISHED, 1) === 1) Atomics.notify(signals, UNFINISHED);
    }
  }

  /** Readies this thread for a new run, before its first batch. */
  private begin(): void {
    const { args, scalars } = this;
    const { job } = this.setup.control;
    const { transfers } = this.views;
    this.runNumber = job[JOB.runNumber];
    this.commands.count = scalars.count = 0;
    this.hasReported = false;
    this.thrown = undefined;
    for (let i = 0; i < transfers.length; i++) transfers[i](scalars);
    args.length = 2 + job[JOB.numberCount];
    for (let i = 2; i < args.length; i++) args[i] = job[JOB.numbers + i - 2];
  }

  private runBatch(batch: number): void {
    const { commands, args, set } = this;
    const { job, ranges, batches, results } = this.setup.control;
    const kernel = this.kernels[job[JOB.kernel]];
    const first = commands.count;
    let failure = 0;
    try {
      for (let i = batches[batch], end = batches[batch + 1]; i < end; i += 2) {
        commands.callStart = commands.count;
        args[0] = ranges[i];
        args[1] = ranges[i + 1];
        Reflect.apply(kernel, set, args);
      }
    } catch (thrown) {
      failure = this.hasReported ? 1 : this.report(thrown);
    }
    const at = batch * RESULT.size;
    results[at + RESULT.thread] = this.setup.thread;
    results[at + RESULT.firstCommand] = first;
    results[at + RESULT.commandCount] = commands.count - first;
    results[at + RESULT.errorLength] = failure;
  }

  /** Leaves the text of an error for the calling thread, and returns its length. */
  private report(thrown: unknown): number {
    const report = this.setup.control.errorTexts[this.setup.thread];
    const text = describeFailure(thrown).slice(0, report.length);
    for (let i = 0; i < text.length; i++) report[i] = text.charCodeAt(i);
    this.hasReported = true;
    this.thrown = thrown;
    return text.length;
  }
}
