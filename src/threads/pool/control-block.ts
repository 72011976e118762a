/**
 * The shared memory through which a pool's threads talk, and how they wait on it.
 *
 * A run is one call of `WorkerPool.run`, made by the calling thread. The query's matches are split
 * into batches, which threads claim one at a time. A batch is a list of ranges of consecutive
 * entities, and the kernel is called once for each range.
 */
import { allocate, type Allocator } from "../../base/memory.js";
import { now, trySleep } from "../sleep.js";

/** The most numbers that a run passes on to its kernel. */
export const MAX_NUMBERS = 16;
/** A run has at most this many batches, unless they would then be larger than `MAX_BATCH_SIZE`. */
export const BATCHES = 64;
export const MAX_BATCH_SIZE = 1024;
/** How many characters are kept of what a kernel throws. */
const MAX_ERROR_TEXT = 4096;

// The indices in `signals`, on which threads race. Each word has a cache line to itself.
/** How many batches no thread has claimed, or `CLOSED`. */
export const UNCLAIMED = 0;
/** How many batches are not done. */
export const UNFINISHED = 16;
/** Not zero once a worker has died. */
export const HAS_DIED = 32;
/** Not zero while a worker's output waits to be printed. It is rare, so it shares `HAS_DIED`'s line. */
export const HAS_OUTPUT = 33;
export const CLOSED = -1;

// The indices in `job`. `RUN_NUMBER` counts the runs, so that a worker can tell when a new one
// begins.
export const RUN_NUMBER = 0;
export const KERNEL = 1;
export const BATCH_COUNT = 2;
export const TICK = 3;
export const SEED = 4;
export const NUMBER_COUNT = 5;
export const NUMBERS = 6;

// The offsets in a batch's record in `results`.
export const THREAD = 0;
export const FIRST_COMMAND = 1;
export const COMMAND_COUNT = 2;
/**
 * Not zero if the kernel threw. In the first batch that failed on a thread, it is the length of the
 * text in that thread's `errorTexts`.
 */
export const ERROR_LENGTH = 3;
export const RESULT_SIZE = 4;

// The offsets in a command's record in `logs`.
export const OPCODE = 0;
/** The entity to destroy, or the number of the prefab or of the column. */
export const OPERAND = 1;
/**
 * For a `SET`, the value to write. For a `SPAWN`, the index of the last record of its chain of
 * `SET`s.
 */
export const VALUE = 2;
/** The index of the next `SET` for the same spawn, or 0. */
export const NEXT = 3;
export const COMMAND_SIZE = 4;

// The opcodes.
export const DESTROY = 0;
export const SPAWN = 1;
export const SET = 2;

/**
 * All that the threads of a pool tell each other. Only `signals` needs atomics. The calling thread
 * writes the job before it offers batches, a thread reads the job only while it holds a batch, and
 * the calling thread reads what the others wrote only once every batch is finished.
 */
export interface ControlBlock {
  readonly signals: Int32Array;
  readonly job: Float64Array;
  /** The start and the end of each range, in pairs. */
  readonly ranges: Int32Array;
  /** The index in `ranges` at which each batch begins, and then that at which the last one ends. */
  readonly batches: Int32Array;
  /** A record for each batch: which thread ran it, where its commands are, and whether it failed. */
  readonly results: Int32Array;
  /** Each thread's commands. */
  readonly logs: readonly Float64Array[];
  /** For each thread, the text of what a kernel first threw there. */
  readonly errorTexts: readonly Uint16Array[];
}

export function createControlBlock(
  capacity: number,
  threads: number,
  maxCommands: number,
  memory: Allocator,
): ControlBlock {
  const batches = BATCHES + Math.ceil(capacity / MAX_BATCH_SIZE);
  const each = { length: threads };
  return {
    signals: allocate(Int32Array, HAS_OUTPUT + 1, memory),
    job: allocate(Float64Array, NUMBERS + MAX_NUMBERS, memory),
    ranges: allocate(Int32Array, capacity + 1 + 2 * batches, memory),
    batches: allocate(Int32Array, batches + 1, memory),
    results: allocate(Int32Array, batches * RESULT_SIZE, memory),
    logs: Array.from(each, () => allocate(Float64Array, maxCommands * COMMAND_SIZE, memory)),
    errorTexts: Array.from(each, () => allocate(Uint16Array, MAX_ERROR_TEXT, memory)),
  };
}

/**
 * How many times a thread looks before it sleeps. That takes about 0.1 ms, which is long enough to
 * catch the next system of a step, and negligible beside a frame.
 */
const SPINS = 10_000;
/** How often the calling thread wakes to look for a dead worker, in milliseconds. */
const POLL_INTERVAL = 20;

/** Waits in a worker until there are batches, and returns false if the pool is closed instead. */
export function waitForWork(signals: Int32Array): boolean {
  for (let spins = 0; ; spins++) {
    const left = Atomics.load(signals, UNCLAIMED);
    if (left !== 0) return left > 0;
    if (spins >= SPINS) Atomics.wait(signals, UNCLAIMED, 0);
  }
}

/** Waits for the batches in flight, and returns false if time runs out or a worker dies first. */
export function waitForBatches(signals: Int32Array, timeout: number, maySleep: boolean): boolean {
  for (let spins = 0; spins < SPINS; spins++) {
    if (Atomics.load(signals, UNFINISHED) === 0) return true;
  }
  const deadline = now() + timeout;
  for (;;) {
    // Read the clock first. If this thread is suspended here, it must not blame workers that
    // finish meanwhile.
    const time = deadline - now();
    const left = Atomics.load(signals, UNFINISHED);
    if (left === 0) return true;
    if (time <= 0 || Atomics.load(signals, HAS_DIED) !== 0) return false;
    if (maySleep) Atomics.wait(signals, UNFINISHED, left, Math.min(time, POLL_INTERVAL));
  }
}

/** Whether this thread may sleep, which a browser's main thread may not. */
export const canSleep = (signals: Int32Array): boolean => trySleep(signals, HAS_DIED, -1, 0);
