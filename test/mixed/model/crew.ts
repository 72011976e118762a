/** The model's tasks. */
import type { Operation, TaskLine } from "../program.js";
import type { Thing } from "./things.js";

interface Job {
  readonly owner: Thing | undefined;
  readonly priority: number;
  readonly lines: readonly TaskLine[];
  /** How many lines it has begun. */
  done: number;
  /** The last run in which it had a turn, or was started. */
  lastRun: number;
  wakesAt: number;
  /** The flags that it waits for. */
  mask: number;
  isCancelled: boolean;
}

export class Crew {
  /** Those that are not done, in order of starting. */
  jobs: Job[] = [];
  started = 0;
  flags = 0;
  private runs = 0;
  private current?: Job;

  constructor(
    private readonly perform: (operation: Operation) => void,
    private readonly report: (entry: unknown) => void,
  ) {}

  start(owner: Thing | undefined, rank: number, lines: readonly TaskLine[]): void {
    const priority = 10_000 * rank + ++this.started;
    const progress = { done: 0, lastRun: this.runs, wakesAt: 0, mask: 0, isCancelled: false };
    this.jobs.push({ owner, priority, lines, ...progress });
  }

  of(thing: Thing): Job[] {
    return this.jobs.filter(({ owner }) => owner === thing);
  }

  cancelAllOf(thing: Thing): void {
    for (const job of this.of(thing)) {
      if (job === this.current) job.isCancelled = true;
      else this.end(job);
    }
  }

  raise(mask: number): void {
    this.flags |= mask;
    for (const job of this.jobs) if (job.mask & mask) job.mask = 0;
  }

  run(time: number): void {
    this.runs++;
    const isReady = (job: Job) => job.lastRun < this.runs && job.wakesAt <= time && job.mask === 0;
    for (;;) {
      this.current = this.jobs
        .filter(isReady)
        .sort((a, b) => b.priority - a.priority)
        .at(0);
      if (!this.current) return;
      this.giveTurn(this.current, time);
    }
  }

  private giveTurn(job: Job, time: number): void {
    job.lastRun = this.runs;
    while (job.done < job.lines.length) {
      const { operation, wait, amount } = job.lines[job.done++];
      this.perform(operation);
      if (job.isCancelled) break;
      if (wait === "flags" && this.flags & amount) continue;
      if (wait === "flags") job.mask = amount;
      if (wait === "sleep") job.wakesAt = time + amount / 4;
      return;
    }
    this.end(job);
  }

  private end(job: Job): void {
    this.jobs = this.jobs.filter((other) => other !== job);
    // One that has never run has not entered its `try`.
    if (job.done > 0) this.report({ ended: job.priority });
  }
}
