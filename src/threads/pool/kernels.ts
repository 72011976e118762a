import { checkFunction } from "../../base/arguments.js";
import { markSlots } from "../concurrent/reclamation/guard.js";
import { DEATHS, OUTPUT } from "./control-block.js";
import type { Reply, Welcome } from "./bindings/plans.js";
import { findPool, leaveEventLoop, type Port } from "./platform.js";
import { explain, Runner, type KernelFactory } from "./runner.js";
import type { KernelSet } from "./types.js";
import { Views } from "./bindings/views.js";
import { awaitWork } from "./waiting.js";

declare const types: unique symbol;

/** The function that makes each set of kernels. */
export const factories = /* @__PURE__ */ new WeakMap<object, KernelFactory>();

/** In a worker, all that its module and those that it imports have defined. */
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
  const pool = findPool();
  if (pool !== undefined && candidates.push(factory) === 1) {
    pool.listen((welcome) => serve(pool, welcome as Welcome));
    pool.post("hello" satisfies Reply);
  }
  const kernels = Object.freeze({});
  factories.set(kernels, factory);
  return kernels as Kernels<View, Set>;
}

/** The one candidate that has the pool's kernels, or else what is wrong. */
function choose({ setup, names }: Welcome): Runner | string {
  const wanted = JSON.stringify(names);
  const fitting: Runner[] = [];
  const faults: string[] = [];
  for (const factory of candidates) {
    try {
      const runner = new Runner(setup, new Views(setup.plans), factory);
      const found = JSON.stringify(runner.names);
      if (found === wanted) fitting.push(runner);
      else faults.push(`It has the kernels ${found}, not ${wanted}.`);
    } catch (thrown) {
      faults.push(explain(thrown));
    }
  }
  if (fitting.length > 1) return `It defines the kernels ${wanted} more than once. Rename some.`;
  return fitting.at(0) ?? faults.join("\n");
}

function serve(pool: Port, welcome: Welcome): void {
  markSlots(welcome.mark);
  const { signals } = welcome.setup.board;
  // The pool cannot hear of an exit while it waits in a run.
  leaveEventLoop(
    () => Atomics.store(signals, OUTPUT, 1),
    () => Atomics.store(signals, DEATHS, 1),
  );
  const runner = choose(welcome);
  if (typeof runner === "string") return pool.post({ fault: runner } satisfies Reply);
  pool.post("ready" satisfies Reply);
  while (awaitWork(signals)) runner.work();
}
