/**
 * A seeded scheduler whose whole state is in shared memory. One thread holds the baton and makes
 * the next choice itself, so a step that keeps the same thread costs no hand-over.
 */
const { exchange, notify, store, wait } = Atomics;

/** "uniform" may switch at any step, "bursts" at one in eight, "priority" (PCT) a few times. */
export const STRATEGIES = ["priority", "bursts", "priority", "uniform"] as const;
export type Strategy = (typeof STRATEGIES)[number];

const MAX_THREADS = 8;
const [RANDOM, STEPS, LIMIT, THREADS, STRATEGY, HALT, TIME, TICKS, STREAK, LOWEST] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
];
const PREEMPTIONS = 10;
const [STATUS, PRIORITY, ADDRESS, DEADLINE] = [16, 24, 32, 40];
const [RUNNABLE, WAITING, DONE] = [0, 1, 2];
const HALTS = [undefined, "livelock", "deadlock", "error"] as const;
/** A thread that takes this many steps within one operation is taken to spin, and gives way. */
const PATIENCE = 100;
const MILLISECONDS_PER_STEP = 0.01;

/** Unwinds the threads of a schedule that has failed. */
export class Halted extends Error {}

export class Scheduler {
  private readonly batons: Int32Array;
  private readonly state: Float64Array;

  constructor(readonly buffer = new SharedArrayBuffer(512)) {
    this.batons = new Int32Array(buffer, 0, MAX_THREADS);
    this.state = new Float64Array(buffer, 4 * MAX_THREADS);
  }

  /** Prepares a schedule, whose preemptions fall within the first `length` steps. */
  start(threads: number, seed: number, strategy: Strategy, length: number, limit: number): void {
    const { state } = this;
    if (threads > MAX_THREADS) throw new Error("Too many threads to explore.");
    state[RANDOM] = Math.imul(seed, 0x85ebca6b);
    state[THREADS] = threads;
    state[STRATEGY] = STRATEGIES.indexOf(strategy);
    state[LIMIT] = limit;
    for (let t = 0; t < threads; t++) state[PRIORITY + t] = this.random();
    const preemptions = 1 + Math.floor(this.random() * 6);
    for (let i = 0; i < preemptions; i++) {
      state[PREEMPTIONS + i] = Math.ceil(this.random() * length);
    }
    this.pass(this.choose(-1));
  }

  get steps(): number {
    return this.state[STEPS];
  }

  get halt(): (typeof HALTS)[number] {
    return HALTS[this.state[HALT]];
  }

  /** Virtual milliseconds. */
  get now(): number {
    return this.state[TIME];
  }

  random(): number {
    let x = (this.state[RANDOM] = (this.state[RANDOM] + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return ((x ^ (x >>> 15)) >>> 0) / 2 ** 32;
  }

  /** Stamps the start or end of an operation, which is progress. */
  tick(): number {
    this.state[STREAK] = 0;
    return ++this.state[TICKS];
  }

  awaitTurn(thread: number): void {
    while (!this.halt && exchange(this.batons, thread, 0) === 0) wait(this.batons, thread, 0);
    if (this.halt) throw new Halted();
  }

  /** A point at which another thread may go on. */
  step(thread: number): void {
    const { state } = this;
    state[TIME] += MILLISECONDS_PER_STEP;
    if (!this.halt && ++state[STEPS] > state[LIMIT]) this.stop("livelock");
    if (this.halt) throw new Halted();
    let givesWay = ++state[STREAK] > PATIENCE;
    for (let i = PREEMPTIONS; i < STATUS; i++) givesWay ||= state[i] === state[STEPS];
    if (givesWay) state[PRIORITY + thread] = --state[LOWEST];
    const next = this.choose(thread);
    if (next === thread) return;
    state[STREAK] = 0;
    this.pass(next);
    this.awaitTurn(thread);
  }

  sleep(thread: number, address: number, timeout: number): "ok" | "timed-out" {
    const { state } = this;
    state[STATUS + thread] = WAITING;
    state[ADDRESS + thread] = address;
    state[DEADLINE + thread] = state[TIME] + timeout;
    this.step(thread);
    return state[ADDRESS + thread] === -1 ? "ok" : "timed-out";
  }

  wake(address: number, count: number): number {
    const { state } = this;
    const first = Math.floor(this.random() * state[THREADS]);
    let woken = 0;
    for (let i = 0; i < state[THREADS] && woken < count; i++) {
      const t = (first + i) % state[THREADS];
      if (state[STATUS + t] !== WAITING || state[ADDRESS + t] !== address) continue;
      state[STATUS + t] = RUNNABLE;
      state[ADDRESS + t] = -1;
      woken++;
    }
    return woken;
  }

  finish(thread: number): void {
    this.state[STATUS + thread] = DONE;
    this.pass(this.choose(-1));
  }

  stop(reason: NonNullable<Scheduler["halt"]>): void {
    this.state[HALT] ||= HALTS.indexOf(reason);
    for (let t = 0; t < this.state[THREADS]; t++) this.pass(t);
  }

  private pass(thread: number): void {
    if (thread < 0) return;
    store(this.batons, thread, 1);
    notify(this.batons, thread);
  }

  /** The thread that goes on, or -1. When all sleep, time jumps to the first time-out. */
  private choose(current: number): number {
    const { state } = this;
    const runnable: number[] = [];
    const deadlines: number[] = [];
    for (let t = 0; t < state[THREADS]; t++) {
      if (state[STATUS + t] === WAITING) {
        if (state[DEADLINE + t] <= state[TIME]) state[STATUS + t] = RUNNABLE;
        else deadlines.push(state[DEADLINE + t]);
      }
      if (state[STATUS + t] === RUNNABLE) runnable.push(t);
    }
    if (runnable.length === 0) {
      const first = Math.min(...deadlines);
      if (first < Infinity) {
        state[TIME] = first;
        return this.choose(current);
      }
      if (deadlines.length > 0) this.stop("deadlock");
      return -1;
    }
    const strategy = STRATEGIES[state[STRATEGY]];
    if (strategy === "priority") {
      return runnable.reduce((a, b) => (state[PRIORITY + b] > state[PRIORITY + a] ? b : a));
    }
    if (strategy === "bursts" && runnable.includes(current) && this.random() < 7 / 8)
      return current;
    return runnable[Math.floor(this.random() * runnable.length)];
  }
}
