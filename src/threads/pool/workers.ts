import { HookworkError } from "../../base/errors.js";
import { freeMarkedSlots, type Domain } from "../concurrent/reclamation/guard.js";
import { CLOSED, DEATHS, OUTPUT, UNCLAIMED, UNFINISHED } from "./control-block.js";
import type { Reply, Setup, Welcome } from "./bindings/plans.js";
import { host, type Launcher, type Thread, type URL } from "./platform.js";

/** How long a worker may take to load its module, in milliseconds. */
const START_TIMEOUT = 30_000;

/** The workers of a pool: it starts them, and ends them. */
export class Crew {
  private readonly threads: Thread[] = [];
  private readonly mark = 2 + Math.floor(Math.random() * (2 ** 31 - 2));

  constructor(
    private readonly setup: Setup,
    private readonly names: readonly string[],
    private readonly schemes: readonly Domain[],
  ) {}

  /** Resolves once all are serving. If any cannot, none is left running. */
  async start(launch: Launcher, url: string | URL, count: number): Promise<void> {
    const hires = Array.from({ length: count }, (_, i) => this.hire(launch, url, i + 1));
    try {
      await Promise.all(hires);
    } catch (error) {
      // None may be ended while it attaches to a container.
      await Promise.allSettled(hires);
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

  /** Prints what the workers have written, if anything. */
  print(): void {
    const { signals } = this.setup.board;
    if (Atomics.load(signals, OUTPUT) === 0) return;
    Atomics.store(signals, OUTPUT, 0);
    for (const thread of this.threads) thread.print();
  }

  end(): void {
    const { signals } = this.setup.board;
    this.print();
    Atomics.store(signals, UNCLAIMED, CLOSED);
    Atomics.notify(signals, UNCLAIMED);
    for (const thread of this.threads.splice(0)) thread.end();
    // A worker that is still in a batch may be using its slots.
    if (Atomics.load(signals, UNFINISHED) !== 0) return;
    for (const scheme of this.schemes) freeMarkedSlots(scheme, this.mark);
  }

  private hire(launch: Launcher, url: string | URL, number: number): Promise<void> {
    const { setup, names, mark } = this;
    let timer: unknown;
    return new Promise<void>((resolve, reject) => {
      const giveUp = (why: string): void => reject(new Error(why));
      const thread = launch(url, (why) => {
        Atomics.store(setup.board.signals, DEATHS, 1);
        giveUp(why);
      });
      this.threads.push(thread);
      timer = host.setTimeout(() => giveUp("It did not answer."), START_TIMEOUT);
      thread.listen((message) => {
        const reply = message as Reply;
        if (reply === "ready") resolve();
        else if (reply === "hello") {
          try {
            thread.post({ setup: { ...setup, thread: number }, names, mark } satisfies Welcome);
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
