import { HookworkError } from "../../world/errors.js";
import { CLOSED, DEATHS, UNCLAIMED } from "./board.js";
import type { Reply, Welcome } from "./plans.js";
import { host, type Launcher, type Thread, type URL } from "./platform.js";

/** How long a worker may take to load its module, in milliseconds. */
const START_TIMEOUT = 30_000;

/** The workers of a pool: it starts them, and ends them. */
export class Crew {
  private readonly threads: Thread[] = [];

  constructor(private readonly welcome: Welcome) {}

  /** Resolves once all are serving. If any cannot, none is left running. */
  async start(launch: Launcher, url: string | URL, count: number): Promise<void> {
    try {
      await Promise.all(Array.from({ length: count }, (_, i) => this.hire(launch, url, i + 1)));
    } catch (error) {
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
  }

  end(): void {
    const { signals } = this.welcome.setup.board;
    Atomics.store(signals, UNCLAIMED, CLOSED);
    Atomics.notify(signals, UNCLAIMED);
    for (const thread of this.threads.splice(0)) thread.end();
  }

  private hire(launch: Launcher, url: string | URL, number: number): Promise<void> {
    const { setup, names } = this.welcome;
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
            thread.post({ setup: { ...setup, thread: number }, names } satisfies Welcome);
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
