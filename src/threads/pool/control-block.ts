/**
 * The shared memory through which a pool's threads talk.
 *
 * A run is one call of `WorkerPool.run`, made by the calling thread. The query's matches are split
 * into batches, which threads claim one at a time. A batch is a list of ranges of consecutive
 * entities, and the kernel is called once for each range.
 */
import { allocate, type Allocator } from "../../base/memory.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Query } from "../../world/queries/query.js";

/** The most numbers that a run passes on to its kernel. */
export const MAX_NUMBERS = 16;
/** A run has at most this many batches, unless they would then be larger than `MAX_BATCH_SIZE`. */
const BATCHES = 64;
const MAX_BATCH_SIZE = 1024;
/** How many characters are kept of what a kernel throws. */
const MAX_ERROR_TEXT = 4096;

// The indices in `signals`, on which threads race. Each word has a cache line to itself.
/** How many batches no thread has claimed, or `CLOSED`. */
export const UNCLAIMED = 0;
/** How many batches are not done. */
export const UNFINISHED = 16;
/** Not zero once a worker has died. */
export const HAS_DIED = 32;
/**
 * Not zero while a worker's output waits to be printed. It is rare, so it shares `HAS_DIED`'s line.
 */
export const HAS_OUTPUT = 33;
export const CLOSED = -1;

/** The indices in `job`. `runNumber` counts the runs, so that a worker can tell when one begins. */
export const JOB = {
  runNumber: 0,
  kernel: 1,
  batchCount: 2,
  tick: 3,
  seed: 4,
  numberCount: 5,
  numbers: 6,
} as const;

/** The offsets in a batch's record in `results`, and the `size` of a record. */
export const RESULT = {
  thread: 0,
  firstCommand: 1,
  commandCount: 2,
  /**
   * Not zero if the kernel threw. In the first batch that failed on a thread, it is the length of
   * the text in that thread's `errorTexts`.
   */
  errorLength: 3,
  size: 4,
} as const;

/** How many numbers a command's record in `logs` has. */
export const COMMAND_SIZE = 4;

/**
 * All that the threads of a pool tell each other. Only `signals` needs atomics. The calling thread
 * writes the job before it offers batches, a thread reads the job only while it holds a batch, and
 * the calling thread reads what the others wrote only once every batch is finished. It is posted
 * to the workers, so it can have no methods.
 */
export class ControlBlock {
  readonly signals: Int32Array;
  readonly job: Float64Array;
  /** The start and the end of each range, in pairs. */
  readonly ranges: Int32Array;
  /** The index in `ranges` at which each batch begins, and then that at which the last one ends. */
  readonly batches: Int32Array;
  /**
   * A record for each batch: which thread ran it, where its commands are, and whether it failed.
   */
  readonly results: Int32Array;
  /** Each thread's commands. */
  readonly logs: readonly Float64Array[];
  /** For each thread, the text of what a kernel first threw there. */
  readonly errorTexts: readonly Uint16Array[];

  constructor(capacity: number, threads: number, maxCommands: number, memory: Allocator) {
    const batches = BATCHES + Math.ceil(capacity / MAX_BATCH_SIZE);
    const each = { length: threads };
    this.signals = allocate(Int32Array, HAS_OUTPUT + 1, memory);
    this.job = allocate(Float64Array, JOB.numbers + MAX_NUMBERS, memory);
    this.ranges = allocate(Int32Array, capacity + 1 + 2 * batches, memory);
    this.batches = allocate(Int32Array, batches + 1, memory);
    this.results = allocate(Int32Array, batches * RESULT.size, memory);
    this.logs = Array.from(each, () => allocate(Float64Array, maxCommands * COMMAND_SIZE, memory));
    this.errorTexts = Array.from(each, () => allocate(Uint16Array, MAX_ERROR_TEXT, memory));
  }
}

/**
 * Splits a query's matches into batches of ranges. The result depends only on the matches, not on
 * the threads.
 */
export class Batcher {
  private batchSize = 0;
  /** How many more matches the open batch takes. */
  private room = 0;
  private batchCount = 0;
  private rangesLength = 0;

  constructor(private readonly control: ControlBlock) {}

  /** Writes the batches to the control block, and returns how many there are. */
  split(query: Query): number {
    this.batchSize = Math.min(Math.ceil(query.size / BATCHES), MAX_BATCH_SIZE);
    this.room = this.batchCount = this.rangesLength = 0;
    query.runs(addRun, this);
    this.control.batches[this.batchCount] = this.rangesLength;
    return this.batchCount;
  }

  /** Appends a range of consecutive matches, cutting it wherever a batch becomes full. */
  add(start: Entity, end: Entity): void {
    const { ranges, batches } = this.control;
    while (start < end) {
      if (this.room === 0) {
        batches[this.batchCount++] = this.rangesLength;
        this.room = this.batchSize;
      }
      const length = Math.min(end - start, this.room);
      ranges[this.rangesLength++] = start;
      ranges[this.rangesLength++] = start += length;
      this.room -= length;
    }
  }
}

const addRun = (start: Entity, end: Entity, batcher: Batcher): void => batcher.add(start, end);

/**
 * How many times a thread looks before it sleeps. That takes about 0.1 ms, which is long enough to
 * catch the next system of a step, and negligible beside a frame.
 */
export const SPINS = 10_000;

/** Waits in a worker until there are batches, and returns false if the pool is closed instead. */
export function waitForWork(signals: Int32Array): boolean {
  for (let spins = 0; ; spins++) {
    const left = Atomics.load(signals, UNCLAIMED);
    if (left !== 0) return left > 0;
    if (spins >= SPINS) Atomics.wait(signals, UNCLAIMED, 0);
  }
}
