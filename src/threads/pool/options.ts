import { sharedMemory } from "../../base/memory.js";
import { checkOptions, checkRange, isObject, refuse } from "../../base/arguments.js";
import type { Domain } from "../concurrent/reclamation/guard.js";
import { countCores, findLauncher } from "./platform.js";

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

/** One for each core, unless a bound container has slots for fewer. */
export const defaultThreads = (schemes: readonly Domain[]): number =>
  Math.min(countCores(), MAX_THREADS, ...schemes.map(({ threads }) => threads));

export function readOptions<B>(
  options: WorkerPoolOptions<B>,
): WorkerPoolOptions<B> & { timeout: number; maxCommands: number } {
  checkOptions("WorkerPool", options, ["url", "bindings", "threads", "timeout", "maxCommands"]);
  const { url, bindings, threads, timeout = 2000, maxCommands = 65_536 } = options;
  if (typeof url !== "string" && !(isObject(url) && "href" in url)) {
    refuse("The url of a WorkerPool", "a URL or a string", url);
  }
  if (threads !== undefined) checkRange("The threads of a WorkerPool", threads, 1, MAX_THREADS);
  checkRange("The maxCommands of a WorkerPool", maxCommands, 0, MAX_COMMANDS);
  if (typeof timeout !== "number" || !(timeout > 0)) {
    refuse("The timeout of a WorkerPool", "a number of milliseconds above 0", timeout);
  }
  return { url, bindings, threads, timeout, maxCommands };
}

export function findFallback(isWorldShared: boolean): Fallback | undefined {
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
