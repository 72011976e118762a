import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { describeThrown, fail } from "../../base/errors.js";
import {
  BATCH_COUNT,
  COMMAND_COUNT,
  FAILURE,
  FIRST_COMMAND,
  KERNEL,
  NUMBER_COUNT,
  NUMBERS,
  RECEIPT,
  SERIAL,
  THREAD,
  UNCLAIMED,
  UNFINISHED,
} from "./control-block.js";
import { Commands } from "./commands.js";
import { createContext } from "./kernel-context.js";
import type { Setup } from "./bindings/plans.js";
import { Scalars } from "./scalars.js";
import type { Kernel, KernelContext, KernelSet } from "./types.js";
import type { Views } from "./bindings/views.js";

/** Makes one thread's kernels, from its view of the bindings. */
export type KernelFactory<View = never, Set = KernelSet> = (
  view: View,
  context: KernelContext,
) => Set;

/** The message and the stack of whatever was thrown. It never throws, or a batch would stay undone. */
export function explain(thrown: unknown): string {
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
  // Only async functions and generators have one. A worker would never resume them.
  if (!(Symbol.toStringTag in kernel)) return;
  fail("INVALID_ARGUMENT", `The kernel "${name}" may not be async or a generator. Make it plain.`);
}

/** One thread's part in every run. The calling thread has one too, so all do exactly the same. */
export class Runner {
  /** The kernels' names, sorted. Jobs number them in this order. */
  readonly names: readonly string[];
  /** What a kernel first threw in this thread in the latest run. */
  thrown: unknown = undefined;
  private readonly set: KernelSet;
  private readonly kernels: readonly Kernel[];
  private readonly commands: Commands;
  private readonly scalars: Scalars;
  /** The arguments of a kernel. They are not all numbers at first, so that V8 boxes each just once. */
  private readonly values: unknown[] = [undefined, undefined];
  private serial = 0;
  private hasReported = false;

  constructor(
    private readonly setup: Setup,
    private readonly views: Views,
    factory: KernelFactory,
  ) {
    this.commands = new Commands(setup.board.logs[setup.thread]);
    this.scalars = new Scalars(setup.scalars, true);
    const set = factory(views.bound as never, createContext(setup, views, this.commands));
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
    const { signals, job } = this.setup.board;
    for (let left; (left = Atomics.load(signals, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(signals, UNCLAIMED, left, left - 1) !== left) continue;
      // Only now is it known which run this is: one may have ended, and another begun, since the load.
      if (job[SERIAL] !== this.serial) this.begin();
      this.runBatch((job[BATCH_COUNT] - left) | 0);
      if (Atomics.sub(signals, UNFINISHED, 1) === 1) Atomics.notify(signals, UNFINISHED);
    }
  }

  private begin(): void {
    const { values, scalars } = this;
    const { job } = this.setup.board;
    const { carriers } = this.views;
    this.serial = job[SERIAL];
    this.commands.count = scalars.count = 0;
    this.hasReported = false;
    this.thrown = undefined;
    for (let i = 0; i < carriers.length; i++) carriers[i](scalars);
    values.length = 2 + job[NUMBER_COUNT];
    for (let i = 2; i < values.length; i++) values[i] = job[NUMBERS + i - 2];
  }

  private runBatch(batch: number): void {
    const { commands, values, set } = this;
    const { job, edges, batches, receipts } = this.setup.board;
    const kernel = this.kernels[job[KERNEL]];
    const first = commands.count;
    let failure = 0;
    try {
      for (let i = batches[batch], end = batches[batch + 1]; i < end; i += 2) {
        commands.callStart = commands.count;
        values[0] = edges[i];
        values[1] = edges[i + 1];
        Reflect.apply(kernel, set, values);
      }
    } catch (thrown) {
      failure = this.hasReported ? 1 : this.report(thrown);
    }
    const at = batch * RECEIPT;
    receipts[at + THREAD] = this.setup.thread;
    receipts[at + FIRST_COMMAND] = first;
    receipts[at + COMMAND_COUNT] = commands.count - first;
    receipts[at + FAILURE] = failure;
  }

  /** Returns the length of the text. */
  private report(thrown: unknown): number {
    const report = this.setup.board.reports[this.setup.thread];
    const text = explain(thrown).slice(0, report.length);
    for (let i = 0; i < text.length; i++) report[i] = text.charCodeAt(i);
    this.hasReported = true;
    this.thrown = thrown;
    return text.length;
  }
}
