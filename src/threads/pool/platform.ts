/**
 * What differs between Node and a browser. Nothing here imports a module that a bundler would see.
 */

/** One end of the channel between a pool and a worker. */
export interface Port {
  post(message: unknown): void;
  listen(hear: (message: unknown) => void): void;
}

/** A worker, as its pool sees it. */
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

const STREAMS = ["stdout", "stderr"] as const;
type StreamName = (typeof STREAMS)[number];

type Streams = Record<StreamName, { write(chunk: unknown, ...rest: unknown[]): boolean }>;

interface Output {
  readonly stream: StreamName;
  readonly chunk: unknown;
  readonly encoding: unknown;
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
    /** In a pool's worker, it has the port for output. */
    workerData: { readonly [WORKER_NAME]?: NodePort } | null | undefined;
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

/**
 * How a worker knows that it belongs to a pool: it is a web worker's name, and a key of
 * `workerData` in Node.
 */
const WORKER_NAME = "hookwork pool";

const nodePort = (port: NodePort): Port => ({
  post: (message) => port.postMessage(message),
  listen: (hear) => port.on("message", hear),
});

const webPort = (port: WebPort): Port => ({
  post: (message) => port.postMessage(message),
  listen: (hear) => port.addEventListener("message", ({ data }) => hear(data)),
});

/**
 * One of Node's modules, or `undefined` on the web. Electron can give them to a page and its
 * workers, but only web workers can start there, so it counts as the web.
 */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const isWeb =
    host.name === WORKER_NAME || (host.document !== undefined && host.Worker !== undefined);
  return isWeb ? undefined : host.process?.getBuiltinModule?.(name);
}

export function countCores(): number {
  return nodeModule("node:os")?.availableParallelism() ?? host.navigator?.hardwareConcurrency ?? 1;
}

/** The address on which to start a Node worker, so that it loads `url`. */
function entryOf(url: string | URL, { execArgv, env }: NodeModules["node:process"]): string | URL {
  const entry = typeof url === "string" && /^(file|data):/.test(url) ? new host.URL(url) : url;
  // A worker inherits `--input-type`, which forbids starting on a file but not importing one.
  // Giving the worker its own list of flags would not do, because such a list may not include
  // those of V8.
  if (![...execArgv, env.NODE_OPTIONS].join().includes("--input-type")) return entry;
  const address = typeof entry === "string" ? nodeModule("node:url")?.pathToFileURL(entry) : entry;
  const program = `import ${JSON.stringify(address?.href)}`;
  return new host.URL(`data:text/javascript,${encodeURIComponent(program)}`);
}

/** How to start a worker here, or `undefined` if there is no way. */
export function findLauncher(): Launcher | undefined {
  const node = nodeModule("node:worker_threads");
  const process = nodeModule("node:process");
  if (node !== undefined && process !== undefined) {
    return (url, onDeath) => {
      const { port1, port2 } = new node.MessageChannel();
      const options = { workerData: { [WORKER_NAME]: port2 }, transferList: [port2] };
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
    const worker = new Worker(url, { type: "module", name: WORKER_NAME });
    worker.addEventListener("error", ({ message }) => onDeath(message ?? "It did not load."));
    const idle = (): void => {};
    return { ...webPort(worker), unref: idle, print: idle, end: () => worker.terminate() };
  };
}

/** In a pool's worker, the port to that pool. On any other thread, `undefined`. */
export function findPoolPort(): Port | undefined {
  const node = nodeModule("node:worker_threads");
  if (node !== undefined)
    return node.workerData?.[WORKER_NAME] ? nodePort(node.parentPort) : undefined;
  return host.name === WORKER_NAME ? webPort(host) : undefined;
}

/**
 * Prepares a worker for never returning to its event loop. In Node, `onOutput` is called when it
 * has something for the pool to print, and `onExit` if it ends itself.
 *
 * Node would hold the worker's output back until its event loop turned. So the text goes through a
 * port of its own, which the pool reads without waiting for its own event loop either, since the
 * program may exit first.
 */
export function leaveEventLoop(onOutput: () => void, onExit: () => void): void {
  const process = nodeModule("node:process");
  const port = nodeModule("node:worker_threads")?.workerData?.[WORKER_NAME];
  if (process === undefined || port === undefined) return;
  for (const stream of STREAMS) {
    process[stream].write = (chunk, ...rest) => {
      const encoding = rest.find((given) => typeof given === "string");
      port.postMessage({ stream, chunk, encoding } satisfies Output);
      onOutput();
      const done = rest.at(-1);
      if (typeof done === "function") (done as () => void)();
      return true;
    };
  }
  process.on("exit", onExit);
}

/** Prints a worker's output, until `receive` has no more. */
function printOutput(streams: Streams, receive: () => Output | undefined): void {
  for (let output; (output = receive()) !== undefined;) {
    streams[output.stream].write(output.chunk, output.encoding);
  }
}
