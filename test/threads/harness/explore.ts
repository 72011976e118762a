/** Runs a program under many seeded orders of its atomic operations. */
import { scaled, SEED } from "../../support/effort.js";
import { type Call, formatHistory, isLinearizable, type Model } from "./linearizability.js";
import { Scheduler, STRATEGIES, type Strategy } from "./scheduler.js";
import type { Threads } from "./threads.js";

export interface ExploreOptions {
  threads?: number;
  /** In a thorough run. */
  schedules?: number;
  /** The first seed; HOOKWORK_SEED by default. */
  seed?: number;
  /** By default the seed picks one. */
  strategy?: Strategy;
  /** About how many steps a schedule takes, so that preemptions fall within it. */
  length?: number;
  /** More steps than this are a livelock. */
  maxSteps?: number;
}

export interface Trial {
  /** The program's first argument. */
  shared: unknown;
  /** Runs after the threads and before the model's check. It may add to the history. */
  verify?(history: Call[], results: unknown[]): void;
}

/** Returns the histories, or throws with the seed and history of the first that fails. */
export async function explore<State>(
  workers: Threads,
  program: string,
  setUp: (seed: number) => Trial,
  options: ExploreOptions & { model?: Model<State> } = {},
): Promise<Call[][]> {
  const { threads: count = 3, schedules = 100, length = 100, maxSteps = 50_000, model } = options;
  const first = options.seed ?? SEED;
  const histories: Call[][] = [];
  for (let seed = first; seed < first + scaled(schedules); seed++) {
    const trial = setUp(seed);
    const strategy = options.strategy ?? STRATEGIES[seed & 3];
    const scheduler = new Scheduler();
    scheduler.start(count, seed, strategy, length, maxSteps);
    const schedule = scheduler.buffer;
    const replies = await workers.ask({ program, shared: trial.shared, count, seed, schedule });
    const history = replies.flatMap((reply) => reply.history).sort((a, b) => a.start - b.start);
    try {
      if (scheduler.halt) throw new Error(replies.find((r) => r.error)?.error ?? scheduler.halt);
      trial.verify?.(
        history,
        replies.map((reply) => reply.result),
      );
      if (model && !isLinearizable(history, model)) throw new Error("not linearizable");
    } catch (cause) {
      const where = `HOOKWORK_SEED=${String(seed)} (${strategy}, ${String(scheduler.steps)} steps)`;
      throw new Error(`${where}: ${String(cause)}\n${formatHistory(history)}`, { cause });
    }
    histories.push(history);
  }
  return histories;
}
