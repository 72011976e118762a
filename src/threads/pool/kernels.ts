import { checkFunction } from "../../world/arguments.js";
import { DEATHS } from "./board.js";
import type { Reply, Welcome } from "./plans.js";
import { findPool, host, type Port } from "./platform.js";
import { explain, Runner, type Factory } from "./runner.js";
import type { KernelSet } from "./types.js";
import { Views } from "./views.js";
import { awaitWork } from "./waiting.js";

/** The key under which kernels keep the function that makes them. */
export const FACTORY: unique symbol = /* @__PURE__ */ Symbol("factory");

/** What `defineKernels` returns, and `WorkerPool.create` takes. */
export interface Kernels<View, Set> {
  readonly [FACTORY]: Factory<View, Set>;
}

/**
 * Defines the kernels of a module, at its top level. `factory` is called once on each thread of a
 * pool, with that thread's view of the bindings. In a pool's worker, this starts serving the pool.
 */
export function defineKernels<View, Set extends KernelSet>(
  factory: Factory<View, Set>,
): Kernels<View, Set> {
  checkFunction("The argument of defineKernels", factory);
  const pool = findPool();
  pool?.listen((welcome) => serve(pool, welcome as Welcome, factory));
  pool?.post("hello" satisfies Reply);
  return Object.freeze({ [FACTORY]: factory });
}

function serve(pool: Port, { setup, names }: Welcome, factory: Factory): void {
  const reply = (message: Reply): void => pool.post(message);
  let runner: Runner;
  try {
    runner = new Runner(setup, new Views(setup.plans), factory);
  } catch (thrown) {
    return reply({ fault: explain(thrown) });
  }
  const [found, wanted] = [runner.names, names].map((list) => JSON.stringify(list));
  if (found !== wanted) return reply({ fault: `It has the kernels ${found}, not ${wanted}.` });

  const { signals } = setup.board;
  // The pool cannot hear of an exit while it waits in a run.
  host.process?.on?.("exit", () => Atomics.store(signals, DEATHS, 1));
  reply("ready");
  while (awaitWork(signals)) runner.work();
}
