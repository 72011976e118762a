import { HookworkError } from "../../base/errors.js";
import { freeMarkedSlots, type Domain } from "../concurrent/reclamation/guard.js";
import { now, trySleep } from "../sleep.js";
import { CLOSED, HAS_DIED, HAS_OUTPUT, SPINS, UNCLAIMED, UNFINISHED } from "./control-block.js";
import { host, type Launcher, type Thread, type URL } from "./platform.js";
import type { ThreadSetup } from "./runner.js";

/** The one message that a pool sends to a worker, in answer to its "hello". */
export interface StartMessage {
  readonly setup: ThreadSetup;
  /** The kernels that the worker must have, in the order that jobs number them. */
  readonly names: readonly string[];
  /** The mark to put on the slots that the worker takes in reclaimers. See `markSlots`. */
  readonly mark: number;
}

/**
 * What a worker sends: "hello" at its first `defineKernels`, and then "ready" or what went wrong.
 */
export type WorkerMessage = "hello" | "ready" | { readonly fault: string };

/** How long a worker may take to load its module, in milliseconds. */
const START_TIMEOUT = 30_000;
/** How often the calling thread wakes to look for a dead worker, in milliseconds. */
const POLL_INTERVAL = 20;

/** Starts a pool's worker threads, offers them batches, waits for them, and ends them. */
export class Workers {
  private readonly threads: Thread[] = [];
  /** Tells this pool's slots in reclaimers from any other's, so that `end` can free them. */
  private readonly mark = 2 + Math.floor(Math.random() * (2 ** 31 - 2));
  private readonly signals: Int32Array;
  /** Whether the calling thread may sleep, which a browser's main thread may not. */
  private readonly maySleep: boolean;

  constructor(
    private readonly setup: ThreadSetup,
    private readonly names: readonly string[],
    private readonly domains: readonly Domain[],
  ) {
    this.signals = setup.control.signals;
    this.maySleep = trySleep(this.signals, HAS_DIED, -1, 0);
  }

  get hasDied(): boolean {
    return Atomics.load(this.signals, HAS_DIED) !== 0;
  }

  /**
   * Starts `count` workers, and resolves once all are ready. If any cannot start, none is left
   * running.
   */
  async start(launch: Launcher, url: string | URL, count: number): Promise<void> {
    const starts = Array.from({ length: count }, (_, i) => this.startWorker(launch, url, i + 1));
    try {
      await Promise.all(starts);
    } catch (error) {
      // Wait for the rest: a worker must not be ended while it is attaching to a container.
      await Promise.allSettled(starts);
      this.end();
      const why = error instanceof Error ? error.message : String(error);
      const address = typeof url === "string" ? url : url.href;
      throw new HookworkError(
        "KERNEL_FAILED",
        `A worker could not start on ${address}, which must be the module that calls ` +
          `defineKernels for these kernels. ${why}`,
      );
    }
    for (const thread of this.threads) thread.unref();
    this.print();
  }

  /** Puts a run's batches on offer, and wakes a worker for each but the calling thread's first. */
  offer(batchCount: number): void {
    Atomics.store(this.signals, UNFINISHED, batchCount);
    Atomics.store(this.signals, UNCLAIMED, batchCount);
    if (this.threads.length > 0) Atomics.notify(this.signals, UNCLAIMED, batchCount - 1);
  }

  /** Waits for the batches in flight, and returns false if time runs out or a worker dies first. */
  waitForBatches(timeout: number): boolean {
    const { signals, maySleep } = this;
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
      if (time <= 0 || this.hasDied) return false;
      if (maySleep) Atomics.wait(signals, UNFINISHED, left, Math.min(time, POLL_INTERVAL));
    }
  }

  /** Prints what the workers have written, if anything. */
  print(): void {
    if (Atomics.load(this.signals, HAS_OUTPUT) === 0) return;
    Atomics.store(this.signals, HAS_OUTPUT, 0);
    for (const thread of this.threads) thread.print();
  }

  end(): void {
    const { signals } = this;
    this.print();
    Atomics.store(signals, UNCLAIMED, CLOSED);
    Atomics.notify(signals, UNCLAIMED);
    for (const thread of this.threads.splice(0)) thread.end();
    // A worker that is still in a batch may be using its slots in reclaimers.
    if (Atomics.load(signals, UNFINISHED) !== 0) return;
    for (const domain of this.domains) freeMarkedSlots(domain, this.mark);
  }

  private startWorker(launch: Launcher, url: string | URL, number: number): Promise<void> {
    const { setup, names, mark } = this;
    const start: StartMessage = { setup: { ...setup, thread: number }, names, mark };
    let timer: unknown;
    return new Promise<void>((resolve, reject) => {
      const giveUp = (why: string): void => reject(new Error(why));
      const thread = launch(url, (why) => {
        Atomics.store(this.signals, HAS_DIED, 1);
        giveUp(why);
      });
      this.threads.push(thread);
      timer = host.setTimeout(() => giveUp("It did not answer."), START_TIMEOUT);
      thread.listen((message) => {
        const reply = message as WorkerMessage;
        if (reply === "ready") resolve();
        else if (reply === "hello") {
          try {
            thread.post(start);
          } catch (error) {
            giveUp(`The bindings cannot be sent to it: ${String(error)}`);
          }
        } else if (Object.hasOwn(Object(reply) as object, "fault")) {
          giveUp(reply.fault);
        }
      });
    }).finally(() => host.clearTimeout(timer));
  }
}
