import { allocate, type Allocator } from "../../base/memory.js";

/** The most numbers that a run passes on to its kernel. */
export const MAX_NUMBERS = 16;
/** A run is cut into this many batches, or into more where they would be over `MAX_BATCH`. */
export const BATCHES = 64;
export const MAX_BATCH = 1024;
const MAX_REPORT = 4096;

// The words of `signals`, which threads race on. Each has a cache line to itself.
/** How many batches no thread has claimed, or `CLOSED`. */
export const UNCLAIMED = 0;
/** How many batches are not done. */
export const UNFINISHED = 16;
/** Not zero once a worker has died. */
export const DEATHS = 32;
/** Not zero while a worker's output waits to be printed. It is as rare, and shares that line. */
export const OUTPUT = 33;
export const CLOSED = -1;

// The places in `job`.
export const SERIAL = 0;
export const KERNEL = 1;
export const BATCH_COUNT = 2;
export const TICK = 3;
export const SEED = 4;
export const NUMBER_COUNT = 5;
export const NUMBERS = 6;

// The places in a batch's record of `receipts`.
export const THREAD = 0;
export const FIRST_COMMAND = 1;
export const COMMAND_COUNT = 2;
/** Not zero if the kernel threw. The first such batch of a thread left this much text in its report. */
export const FAILURE = 3;
export const RECEIPT = 4;

// The places in a command's record of a log.
export const VERB = 0;
/** The entity to destroy, or the number of the prefab or of the column. */
export const SUBJECT = 1;
/** What a `SET` writes, or where the last `SET` of a `SPAWN` is. */
export const VALUE = 2;
/** Where the next `SET` for the same spawn is, or 0. */
export const NEXT = 3;
export const COMMAND = 4;

export const DESTROY = 0;
export const SPAWN = 1;
export const SET = 2;

/**
 * All that the threads of a pool tell each other. Only `signals` is raced on. The caller writes the
 * job before it offers batches, a thread reads it only while it holds one, and the caller reads what
 * threads wrote only once all are finished.
 */
export interface Board {
  readonly signals: Int32Array;
  readonly job: Float64Array;
  /** The start and the end of each stretch, and where in them each batch begins. */
  readonly edges: Int32Array;
  readonly batches: Int32Array;
  readonly receipts: Int32Array;
  /** Each thread's commands, and the text of what a kernel threw in it. */
  readonly logs: readonly Float64Array[];
  readonly reports: readonly Uint16Array[];
}

export function createBoard(
  capacity: number,
  threads: number,
  maxCommands: number,
  memory: Allocator,
): Board {
  const batches = BATCHES + Math.ceil(capacity / MAX_BATCH);
  const each = { length: threads };
  return {
    signals: allocate(Int32Array, OUTPUT + 1, memory),
    job: allocate(Float64Array, NUMBERS + MAX_NUMBERS, memory),
    edges: allocate(Int32Array, capacity + 1 + 2 * batches, memory),
    batches: allocate(Int32Array, batches + 1, memory),
    receipts: allocate(Int32Array, batches * RECEIPT, memory),
    logs: Array.from(each, () => allocate(Float64Array, maxCommands * COMMAND, memory)),
    reports: Array.from(each, () => allocate(Uint16Array, MAX_REPORT, memory)),
  };
}
