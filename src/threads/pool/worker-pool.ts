/** The public `WorkerPool` and its options. The `Dispatcher` does the work of each run. */
import { checkOptions, checkRange, isObject, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { internalsAs } from "../../base/internals.js";
import { sharedMemory } from "../../base/memory.js";
import type { Query } from "../../world/queries/query.js";
import { coreOf, type World } from "../../world/world.js";
import type { Domain } from "../concurrent/reclamation/guard.js";
import { Bindings } from "./bindings/bindings.js";
import { Dispatcher } from "./dispatcher.js";
import { KernelDefinition, type Kernels } from "./kernels.js";
import { countCores, findLauncher, findPoolPort } from "./platform.js";
import type { KernelNumbers, KernelSet, KernelView } from "./types.js";

/** The options of `WorkerPool.create`. */
export interface WorkerPoolOptions<Bindings> {
  /** Where the module that defines the kernels is. Under Vite, import it with `?worker&url`. */
  readonly url: string | { readonly href: string };
  /** Components, resources, spatial hashes, prefabs, shared containers and plain data, by name. */
  readonly bindings: Bindings;
  /** How many threads share a run, the calling one included. By default, one for each core. */
  readonly threads?: number | undefined;
  /** How long the caller waits for workers once its own share is done: 2,000 ms by default. */
  readonly timeout?: number | undefined;
  /** The most calls of `destroy`, `spawn` and `set` in one run: 65,536 by default. */
  readonly maxCommands?: number | undefined;
}

/** Why a pool has one thread, although more were wanted. */
export interface Fallback {
  /** The cause, for a program. */
  readonly reason: "not-isolated" | "world-not-shared" | "no-workers";
  /** The cause and its remedy, for a person. */
  readonly message: string;
}

const MAX_THREADS = 256;
const MAX_COMMANDS = 2 ** 24;

/** One thread for each core, unless a bound container's reclaimer has slots for fewer. */
const defaultThreads = (domains: readonly Domain[]): number =>
  Math.min(countCores(), MAX_THREADS, ...domains.map(({ threads }) => threads));

/** Says why there can be no workers here, or returns `undefined` if there can. */
function findFallback(isWorldShared: boolean): Fallback | undefined {
  if (sharedMemory() === undefined) {
    const message =
      "The page is not cross-origin isolated, so threads cannot share memory. Serve it with " +
      '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp".';
    return { reason: "not-isolated", message };
  }
  if (!isWorldShared) {
    const message = "The world is not in shared memory. Make it with new World({ shared: true }).";
    return { reason: "world-not-shared", message };
  }
  if (findLauncher() !== undefined) return undefined;
  return { reason: "no-workers", message: "Workers cannot be started from here." };
}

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
   * @throws {HookworkError} `KERNEL_FAILED` if a worker cannot load `url`, or finds other kernels
   * there.
   */
  static async create<Bound extends object, Set extends KernelSet>(
    world: World,
    kernels: Kernels<NoInfer<KernelView<Bound>>, Set>,
    options: WorkerPoolOptions<Bound>,
  ): Promise<WorkerPool<Set>> {
    const core = coreOf(world);
    const factory = internalsAs(kernels, KernelDefinition)?.factory;
    if (factory === undefined) {
      refuse("The kernels of a WorkerPool", "the result of defineKernels", kernels);
    }
    // If a module of kernels made a pool, each worker would start workers of its own, without end.
    if (findPoolPort() !== undefined) {
      fail("KERNEL_FAILED", "A worker may not create a pool. Give kernels a module of their own.");
    }
    checkOptions("WorkerPool", options, ["url", "bindings", "threads", "timeout", "maxCommands"]);
    const { url, bindings, threads: given, timeout = 2000, maxCommands = 65_536 } = options;
    if (typeof url !== "string" && !(isObject(url) && "href" in url)) {
      refuse("The url of a WorkerPool", "a URL or a string", url);
    }
    if (given !== undefined) checkRange("The threads of a WorkerPool", given, 1, MAX_THREADS);
    checkRange("The maxCommands of a WorkerPool", maxCommands, 0, MAX_COMMANDS);
    if (typeof timeout !== "number" || !(timeout > 0)) {
      refuse("The timeout of a WorkerPool", "a number of milliseconds above 0", timeout);
    }
    const bound = new Bindings(core, bindings);
    const wanted = given ?? defaultThreads(bound.domains);
    const fallback = wanted > 1 ? findFallback(world.isShared) : undefined;
    const threads = fallback === undefined ? wanted : 1;
    const dispatcher = new Dispatcher(core, bound, factory, { threads, timeout, maxCommands });
    const launch = findLauncher();
    if (launch !== undefined) await dispatcher.workers.start(launch, url, threads - 1);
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
