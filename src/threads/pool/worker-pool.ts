import { refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { Query } from "../../world/queries/query.js";
import { coreOf, type World } from "../../world/world.js";
import { Bindings } from "./bindings/bindings.js";
import { Dispatcher } from "./dispatcher.js";
import { factories, type Kernels } from "./kernels.js";
import {
  defaultThreads,
  findFallback,
  readOptions,
  type Fallback,
  type WorkerPoolOptions,
} from "./options.js";
import { findLauncher, findPool } from "./platform.js";
import type { KernelNumbers, KernelSet, KernelView } from "./types.js";

/** Runs kernels over a query's matches on several threads, with the same result for any number. */
export class WorkerPool<Set extends KernelSet = KernelSet> {
  readonly #dispatcher: Dispatcher;

  private constructor(
    dispatcher: Dispatcher,
    /** Why it has one thread although more were wanted, or undefined. */
    readonly fallback: Fallback | undefined,
  ) {
    this.#dispatcher = dispatcher;
  }

  /**
   * Starts the workers, and resolves once all are ready. Where there can be none, the pool runs
   * everything on the calling thread, and `fallback` says why.
   * @throws {HookworkError} `KERNEL_FAILED` if a worker cannot load `url`, or finds other kernels there.
   */
  static async create<Bound extends object, Set extends KernelSet>(
    world: World,
    kernels: Kernels<NoInfer<KernelView<Bound>>, Set>,
    options: WorkerPoolOptions<Bound>,
  ): Promise<WorkerPool<Set>> {
    const core = coreOf(world);
    const factory = factories.get(kernels);
    if (factory === undefined) {
      refuse("The kernels of a WorkerPool", "the result of defineKernels", kernels);
    }
    // Each worker would start workers of its own, without end.
    if (findPool() !== undefined) {
      fail("KERNEL_FAILED", "A worker may not create a pool. Give kernels a module of their own.");
    }
    const { url, bindings, threads: given, ...limits } = readOptions(options);
    const bound = new Bindings(core, bindings);
    const wanted = given ?? defaultThreads(bound.schemes);
    const fallback = wanted > 1 ? findFallback(world.isShared) : undefined;
    const threads = fallback === undefined ? wanted : 1;
    const dispatcher = new Dispatcher(core, bound, factory, { ...limits, threads });
    const launch = findLauncher();
    if (launch !== undefined) await dispatcher.crew.start(launch, url, threads - 1);
    return new WorkerPool(dispatcher, fallback);
  }

  /** How many threads share a run, the calling one included. */
  get threads(): number {
    return this.#dispatcher.limits.threads;
  }

  /** Whether it has been closed, by `close` or by a worker that hung or died. */
  get isClosed(): boolean {
    return this.#dispatcher.isClosed;
  }

  /**
   * Calls a kernel for each stretch of the query's matches, and then applies its commands. It
   * returns when all is done. O(stretches + commands), besides the kernel.
   * @throws {HookworkError} `KERNEL_FAILED` if the kernel throws, or `KERNEL_TIMEOUT` if a worker
   * hangs or dies, which closes the pool. No command is applied, but columns may be half written.
   */
  run<Name extends keyof Set & string>(
    name: Name,
    query: Query,
    ...numbers: KernelNumbers<Set[Name]>
  ): void {
    this.#dispatcher.run(name, query, numbers);
  }

  /** Ends the workers. Closing again does nothing. */
  close(): void {
    this.#dispatcher.close();
  }
}
