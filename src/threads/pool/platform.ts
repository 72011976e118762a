/** What differs between Node and a browser. Nothing here imports a module that a bundler would see. */
import { divertOutput, printOutput, type Output, type Streams } from "./output.js";

/** One end of the line between a pool and a worker. */
export interface Port {
  post(message: unknown): void;
  listen(hear: (message: unknown) => void): void;
}

export interface Thread extends Port {
  /** Lets the process end while the thread lives. */
  unref(): void;
  /** Prints what the thread has written so far, where it cannot do that itself. */
  print(): void;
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
  "node:process": Streams &
    Pick<NodePort, "on"> & { execArgv: string[]; env: { NODE_OPTIONS?: string } };
  "node:url": { pathToFileURL(path: string): URL };
  "node:worker_threads": {
    Worker: new (
      url: unknown,
      options: object,
    ) => NodePort & { unref(): void; terminate(): unknown };
    MessageChannel: new () => { port1: NodePort; port2: NodePort };
    receiveMessageOnPort(port: NodePort): { message: Output } | undefined;
    parentPort: NodePort;
    /** In a pool's worker, it has the line for output. */
    workerData: { readonly [MARK]?: NodePort } | null | undefined;
  };
}

interface Host extends WebPort {
  readonly name?: unknown;
  readonly navigator?: { readonly hardwareConcurrency?: number };
  readonly document?: unknown;
  readonly process?: {
    getBuiltinModule?<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
  };
  readonly Worker?: new (url: unknown, options: object) => WebPort & { terminate(): void };
  readonly URL: new (url: string) => URL;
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

/** Electron can give Node's modules to a page and its workers, but only web workers start there. */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const isWeb = host.name === MARK || (host.document !== undefined && host.Worker !== undefined);
  return isWeb ? undefined : host.process?.getBuiltinModule?.(name);
}

export function countCores(): number {
  return nodeModule("node:os")?.availableParallelism() ?? host.navigator?.hardwareConcurrency ?? 1;
}

/** What Node starts a worker on. */
function entryOf(url: string | URL, { execArgv, env }: NodeModules["node:process"]): string | URL {
  const entry = typeof url === "string" && /^(file|data):/.test(url) ? new host.URL(url) : url;
  // A worker inherits this flag, which forbids starting on a file but not importing one. Flags of
  // its own would not do: a worker may not be given those of V8.
  if (![...execArgv, env.NODE_OPTIONS].join().includes("--input-type")) return entry;
  const address = typeof entry === "string" ? nodeModule("node:url")?.pathToFileURL(entry) : entry;
  const program = `import ${JSON.stringify(address?.href)}`;
  return new host.URL(`data:text/javascript,${encodeURIComponent(program)}`);
}

export function findLauncher(): Launcher | undefined {
  const node = nodeModule("node:worker_threads");
  const process = nodeModule("node:process");
  if (node !== undefined && process !== undefined) {
    return (url, onDeath) => {
      const { port1, port2 } = new node.MessageChannel();
      const options = { workerData: { [MARK]: port2 }, transferList: [port2] };
      const worker = new node.Worker(entryOf(url, process), options);
      worker.on("error", (error) => onDeath(String(error)));
      worker.on("exit", () => onDeath("It ended."));
      return {
        ...nodePort(worker),
        unref: () => worker.unref(),
        print: () => printOutput(process, () => node.receiveMessageOnPort(port1)?.message),
        end: () => worker.terminate(),
      };
    };
  }
  const { Worker } = host;
  if (Worker === undefined) return undefined;
  return (url, onDeath) => {
    const worker = new Worker(url, { type: "module", name: MARK });
    worker.addEventListener("error", ({ message }) => onDeath(message ?? "It did not load."));
    const idle = (): void => {};
    return { ...webPort(worker), unref: idle, print: idle, end: () => worker.terminate() };
  };
}

/** The line to the pool, in one of its workers. */
export function findPool(): Port | undefined {
  const node = nodeModule("node:worker_threads");
  if (node !== undefined) return node.workerData?.[MARK] ? nodePort(node.parentPort) : undefined;
  return host.name === MARK ? webPort(host) : undefined;
}

/**
 * Readies a worker to leave its event loop for good. In Node, `onOutput` hears when it has something
 * for the pool to print, and `onExit` if it ends itself.
 */
export function leaveEventLoop(onOutput: () => void, onExit: () => void): void {
  const process = nodeModule("node:process");
  const line = nodeModule("node:worker_threads")?.workerData?.[MARK];
  if (process === undefined || line === undefined) return;
  divertOutput(process, (output) => {
    line.postMessage(output);
    onOutput();
  });
  process.on("exit", onExit);
}
