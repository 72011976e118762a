/** What runs in each worker: it serves the exports of a module of programs. */
import { parentPort } from "node:worker_threads";
import type { Call } from "./linearizability.js";
import { Halted, Scheduler } from "./scheduler.js";

/** A program's second argument. */
export interface Thread {
  index: number;
  count: number;
  seed: number;
  /** Runs `operation`, and enters it in an explored schedule's history. */
  record<T>(name: string, args: number[], operation: () => T): T;
}

export interface Request extends Omit<Thread, "record"> {
  program: string;
  shared: unknown;
  schedule?: SharedArrayBuffer;
}

export interface Reply {
  result?: unknown;
  error?: string;
  history: Call[];
}

type Program = (shared: unknown, thread: Thread) => unknown;
type Atomic = (array: Int32Array, index: number, a?: number, b?: number) => unknown;

/** Lists the buffers in an order that every thread agrees on, to tell who waits on what. */
function buffersOf(shared: unknown): unknown[] {
  const seen = new Set([shared]);
  for (const value of seen) {
    if (ArrayBuffer.isView(value)) seen.add(value.buffer);
    else
      for (const child of Object.values(value ?? {}))
        if (typeof child === "object") seen.add(child);
  }
  return [...seen];
}

/** Puts atomics, clocks and `Math.random` under the scheduler. Returns the undoing. */
function patch(scheduler: Scheduler, { index: thread, shared }: Request): () => void {
  const undo: (() => void)[] = [];
  const replace = (owner: object, name: string, value: unknown): void => {
    const original: unknown = Reflect.get(owner, name);
    Reflect.set(owner, name, value);
    undo.push(() => Reflect.set(owner, name, original));
  };
  const buffers = buffersOf(shared);
  const address = (array: Int32Array, i: number): number =>
    (buffers.indexOf(array.buffer) + 1) * 2 ** 32 + array.byteOffset + 4 * i;
  const emulated: Partial<Record<string, Atomic>> = {
    wait: (array, i, value = 0, timeout = Infinity) =>
      array[i] === (value | 0) ? scheduler.sleep(thread, address(array, i), timeout) : "not-equal",
    notify: (array, i, count = Infinity) => scheduler.wake(address(array, i), count),
  };
  for (const name of "add and compareExchange exchange load notify or store sub wait xor".split(
    " ",
  )) {
    const atomic = emulated[name] ?? (Reflect.get(Atomics, name) as Atomic);
    const stepped: Atomic = (array, i, a, b) => {
      scheduler.step(thread);
      return atomic(array, i, a, b);
    };
    replace(Atomics, name, stepped);
  }
  replace(Date, "now", () => Math.floor(scheduler.now));
  replace(performance, "now", () => scheduler.now);
  replace(Math, "random", () => scheduler.random());
  return () => {
    for (const step of undo) step();
  };
}

function answer(program: Program, request: Request): Reply {
  const { index, count, seed, shared, schedule } = request;
  const scheduler = schedule && new Scheduler(schedule);
  const history: Call[] = [];
  const record = <T>(name: string, args: number[], operation: () => T): T => {
    if (!scheduler) return operation();
    const call: Call = { thread: index, name, args, start: scheduler.tick(), end: Infinity };
    history.push(call);
    const result = operation();
    Object.assign(call, { result, end: scheduler.tick() });
    return result;
  };
  const undo = scheduler && patch(scheduler, request);
  try {
    scheduler?.awaitTurn(index);
    const result = program(shared, { index, count, seed, record });
    scheduler?.finish(index);
    return { result, history };
  } catch (error) {
    if (error instanceof Halted || scheduler?.halt) return { history };
    scheduler?.stop("error");
    return { error: error instanceof Error ? error.stack : String(error), history };
  } finally {
    undo?.();
  }
}

export function serve(programs: Record<string, Program>): void {
  parentPort?.on("message", (request: Request) => {
    parentPort?.postMessage(answer(programs[request.program], request));
  });
}
