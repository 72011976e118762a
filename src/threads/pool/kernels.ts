/**
 * `defineKernels`, which is also where a worker begins: loading a module of kernels makes it serve
 * the pool.
 */
import { checkFunction } from "../../base/arguments.js";
import { hide } from "../../base/internals.js";
import { markSlots } from "../concurrent/reclamation/guard.js";
import { BindingViews } from "./bindings/views.js";
import { HAS_DIED, HAS_OUTPUT, waitForWork } from "./control-block.js";
import { findPoolPort, leaveEventLoop, type Port } from "./platform.js";
import { describeFailure, Runner, type KernelFactory } from "./runner.js";
import type { KernelSet } from "./types.js";
import type { StartMessage, WorkerMessage } from "./workers.js";

declare const types: unique symbol;

/** The internals of what `defineKernels` returns. */
export class KernelDefinition {
  constructor(readonly factory: KernelFactory) {}
}

/** In a worker, every factory that its module, and the modules which that imports, have defined. */
const candidates: KernelFactory[] = [];

/** What `defineKernels` returns, and `WorkerPool.create` takes. */
export interface Kernels<View, Set> {
  /** Only in types. */
  readonly [types]: (view: View) => Set;
}

/**
 * Defines the kernels of a module, at its top level. `factory` is called once on each thread of a
 * pool, with that thread's view of the bindings. In a pool's worker, this starts serving the pool.
 */
export function defineKernels<View, Set extends KernelSet>(
  factory: KernelFactory<View, Set>,
): Kernels<View, Set> {
  checkFunction("The argument of defineKernels", factory);
  const pool = findPoolPort();
  if (pool !== undefined && candidates.push(factory) === 1) {
    pool.listen((message) => serve(pool, message as StartMessage));
    pool.post("hello" satisfies WorkerMessage);
  }
  return Object.freeze(hide<Kernels<View, Set>>({}, new KernelDefinition(factory)));
}

/**
 * Returns a runner for the one candidate that has the pool's kernels, or else a text that says what
 * is wrong.
 */
function choose({ setup, names }: StartMessage): Runner | string {
  const wanted = JSON.stringify(names);
  const fitting: Runner[] = [];
  const faults: string[] = [];
  for (const factory of candidates) {
    try {
      const runner = new Runner(setup, new BindingViews(setup.plans), factory);
      const found = JSON.stringify(runner.names);
      if (found === wanted) fitting.push(runner);
      else faults.push(`It has the kernels ${found}, not ${wanted}.`);
    } catch (thrown) {
      faults.push(describeFailure(thrown));
    }
  }
  if (fitting.length > 1) return `It defines the kernels ${wanted} more than once. Rename some.`;
  return fitting.at(0) ?? faults.join("\n");
}

/** A worker's main loop, which returns only if it cannot start or when the pool closes. */
function serve(pool: Port, message: StartMessage): void {
  markSlots(message.mark);
  const { signals } = message.setup.control;
  // Report these through shared memory, because the pool gets no events while it waits in a run.
  leaveEventLoop(
    () => Atomics.store(signals, HAS_OUTPUT, 1),
    () => Atomics.store(signals, HAS_DIED, 1),
  );
  const runner = choose(message);
  if (typeof runner === "string") return pool.post({ fault: runner } satisfies WorkerMessage);
  pool.post("ready" satisfies WorkerMessage);
  while (waitForWork(signals)) runner.work();
}
