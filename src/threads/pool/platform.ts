/** What differs between Node and a browser. Nothing here imports a module that a bundler would see. */

/** One end of the line between a pool and a worker. */
export interface Port {
  post(message: unknown): void;
  listen(hear: (message: unknown) => void): void;
}

export interface Thread extends Port {
  /** Lets the process end while the thread lives. */
  unref(): void;
  end(): void;
}

/** Starts a worker on a module. `onDeath` is told why, if it does not load or stops. */
export type Launcher = (url: string | URL, onDeath: (why: string) => void) => Thread;

/** An address, as the `URL` class has it. */
export interface URL {
  readonly href: string;
}

interface NodePort {
  postMessage(message: unknown): void;
  on(event: string, listener: (value: unknown) => void): void;
}

interface WebPort {
  postMessage(message: unknown): void;
  addEventListener(
    type: string,
    listener: (event: { data?: unknown; message?: string }) => void,
  ): void;
}

interface NodeModules {
  "node:os": { availableParallelism(): number };
  "node:worker_threads": {
    Worker: new (
      url: unknown,
      options: object,
    ) => NodePort & { unref(): void; terminate(): unknown };
    parentPort: NodePort;
    workerData: unknown;
  };
}

interface Host extends WebPort {
  readonly name?: unknown;
  readonly navigator?: { readonly hardwareConcurrency?: number };
  readonly process?: Partial<Pick<NodePort, "on">> & {
    getBuiltinModule?<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
  };
  readonly Worker?: new (url: unknown, options: object) => WebPort & { terminate(): void };
  readonly URL: new (url: string) => URL;
  readonly performance: { now(): number };
  structuredClone<Value>(value: Value): Value;
  setTimeout(call: () => void, delay: number): unknown;
  clearTimeout(timer: unknown): void;
}

export const host = globalThis as unknown as Host;

/** How a worker knows that it is a pool's. */
const MARK = "hookwork pool";

const nodePort = (port: NodePort): Port => ({
  post: (message) => port.postMessage(message),
  listen: (hear) => port.on("message", hear),
});

const webPort = (port: WebPort): Port => ({
  post: (message) => port.postMessage(message),
  listen: (hear) => port.addEventListener("message", ({ data }) => hear(data)),
});

export function countCores(): number {
  const os = host.process?.getBuiltinModule?.("node:os");
  return os?.availableParallelism() ?? host.navigator?.hardwareConcurrency ?? 1;
}

export function findLauncher(): Launcher | undefined {
  const node = host.process?.getBuiltinModule?.("node:worker_threads");
  if (node !== undefined) {
    return (url, onDeath) => {
      const isAddress = typeof url === "string" && /^(file|data):/.test(url);
      const worker = new node.Worker(isAddress ? new host.URL(url) : url, { workerData: MARK });
      worker.on("error", (error) => onDeath(String(error)));
      worker.on("exit", () => onDeath("It ended."));
      return { ...nodePort(worker), unref: () => worker.unref(), end: () => worker.terminate() };
    };
  }
  const { Worker } = host;
  if (Worker === undefined) return undefined;
  return (url, onDeath) => {
    const worker = new Worker(url, { type: "module", name: MARK });
    worker.addEventListener("error", ({ message }) => onDeath(message ?? "It did not load."));
    return { ...webPort(worker), unref: () => undefined, end: () => worker.terminate() };
  };
}

/** The line to the pool, in one of its workers. */
export function findPool(): Port | undefined {
  const node = host.process?.getBuiltinModule?.("node:worker_threads");
  if (node !== undefined) return node.workerData === MARK ? nodePort(node.parentPort) : undefined;
  return host.name === MARK ? webPort(host) : undefined;
}
