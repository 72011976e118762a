import type { SystemEntry } from "../../world/systems/system.js";
import { END, START, TICK } from "./call-log.js";
import type { History } from "./history.js";
import type { TimingKind } from "./reports.js";
import { spanListenersOf, type SpanListener } from "./span.js";
import type { Stopwatch } from "./stopwatch.js";
import { STEP_NAME } from "./timings.js";

/**
 * A call that has begun and not ended. It is passed whole, because `start` alone would be boxed.
 */
class OpenCall {
  name = "";
  start = NaN;
  /**
   * How many begins have not yet been matched by an end. At 0 the object is free for another call.
   */
  depth = 0;
}

/**
 * Times a world's steps, systems and spans, and writes them to a `History`. It is a recorder's only
 * subscription to the world: pausing closes it, and resuming makes a new one.
 */
export class CallTimer implements SpanListener {
  private readonly step = new OpenCall();
  private readonly system = new OpenCall();
  /** A pool that holds the open spans. */
  private readonly spans: OpenCall[] = [];
  private isFrameEndRequested = false;
  private readonly unsubscribers: (() => void)[];

  constructor(
    private readonly stopwatch: Stopwatch,
    private readonly history: History,
    private readonly endsWithStep: boolean,
  ) {
    const { beforeStep, afterSystem, afterStep } = history.core.schedule;
    const listeners = spanListenersOf(history.core);
    listeners.push(this);
    this.unsubscribers = [
      beforeStep.add(this.beginStep),
      afterSystem.add(this.endSystem),
      afterStep.add(this.endStep),
      () => listeners.splice(listeners.indexOf(this), 1),
    ];
    history.resume();
    // A frame that ends with a step begins with its first call. A manual frame begins at once.
    if (endsWithStep) return;
    stopwatch.read();
    history.frameStart = stopwatch.time;
  }

  close(): void {
    for (const unsubscribe of this.unsubscribers) unsubscribe();
    this.history.pause();
  }

  /** Ends the frame at once or, during a step, when that step ends. */
  endFrame(): void {
    this.isFrameEndRequested = true;
    if (this.step.depth > 0) return;
    this.stopwatch.read();
    this.finishFrame();
  }

  beginSpan(name: string): void {
    const open = this.findSpan(name);
    if (open === undefined) this.openSpan(name);
    else open.depth++;
  }

  endSpan(name: string): void {
    const open = this.findSpan(name);
    if (open === undefined || --open.depth > 0) return;
    this.stopwatch.read();
    this.log(name, "span", open);
  }

  private readonly beginStep = (): void => {
    this.step.depth = 1;
    this.begin(this.step);
    this.system.start = this.step.start;
  };

  /**
   * One reading ends a system and begins the next, so that no tick of a coarse clock falls between
   * two systems and is lost.
   */
  private readonly endSystem = ({ name }: SystemEntry): void => {
    // If recording began in the middle of a step, that step is not timed.
    if (this.step.depth === 0) return;
    this.stopwatch.read();
    this.log(name, "system", this.system);
    this.system.start = this.stopwatch.time;
  };

  private readonly endStep = (): void => {
    if (this.step.depth === 0) return;
    this.step.depth = 0;
    this.stopwatch.read();
    this.log(STEP_NAME, "step", this.step);
    if (this.endsWithStep || this.isFrameEndRequested) this.finishFrame();
  };

  private begin(call: OpenCall): void {
    const { stopwatch, history } = this;
    stopwatch.read();
    call.start = stopwatch.time;
    if (Number.isNaN(history.frameStart)) history.frameStart = stopwatch.time;
  }

  private openSpan(name: string): void {
    const { spans } = this;
    let i = 0;
    while (i < spans.length && spans[i].depth > 0) i++;
    if (i === spans.length) spans.push(new OpenCall());
    spans[i].name = name;
    spans[i].depth = 1;
    this.begin(spans[i]);
  }

  private findSpan(name: string): OpenCall | undefined {
    const { spans } = this;
    for (let i = 0; i < spans.length; i++) {
      if (spans[i].depth > 0 && spans[i].name === name) return spans[i];
    }
    return undefined;
  }

  /** Ends the open spans, and then the frame, at the stopwatch's latest reading. */
  private finishFrame(): void {
    const { spans, history } = this;
    for (let i = spans.length - 1; i >= 0; i--) {
      if (spans[i].depth > 0) this.log(spans[i].name, "span", spans[i]);
      spans[i].depth = 0;
    }
    history.endFrame();
    if (this.endsWithStep) history.frameStart = NaN;
    this.isFrameEndRequested = false;
  }

  /** Logs a call that ends at the stopwatch's latest reading. */
  private log(name: string, kind: TimingKind, call: OpenCall): void {
    const { stopwatch, history } = this;
    const { calls } = history;
    if (calls.isFull) history.makeRoom();
    const at = calls.add(name, kind);
    calls.records[at + START] = call.start;
    calls.records[at + END] = stopwatch.time;
    calls.records[at + TICK] = history.core.schedule.tick;
    if (call.start === stopwatch.time) stopwatch.hasStalled = true;
  }
}
