/**
 * A Node worker holds back what it prints until its event loop turns, which that of a pool's worker
 * never does. So it posts the text on a line of its own, which the pool reads without waiting for a
 * turn either: the program may not live to see one.
 */
const STREAMS = ["stdout", "stderr"] as const;
type StreamName = (typeof STREAMS)[number];

export type Streams = Record<StreamName, { write(chunk: unknown, ...rest: unknown[]): boolean }>;

export interface Output {
  readonly stream: StreamName;
  readonly chunk: unknown;
  readonly encoding: unknown;
}

/** In a worker, sends all that is written from now on to `post`. */
export function divertOutput(streams: Streams, post: (output: Output) => void): void {
  for (const stream of STREAMS) {
    streams[stream].write = (chunk, ...rest) => {
      post({ stream, chunk, encoding: rest.find((given) => typeof given === "string") });
      const done = rest.at(-1);
      if (typeof done === "function") (done as () => void)();
      return true;
    };
  }
}

/** Prints a worker's output, until `receive` has no more. */
export function printOutput(streams: Streams, receive: () => Output | undefined): void {
  for (let output; (output = receive()) !== undefined;) {
    streams[output.stream].write(output.chunk, output.encoding);
  }
}
