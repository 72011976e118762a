import type { Core } from "../../world/core.js";
import type { SystemEntry } from "../../world/systems/system.js";
import { END, START, TICK } from "./call-log.js";
import type { History } from "./history.js";
import type { TimingKind } from "./reports.js";
import { spanListenersOf, type SpanListener } from "./span.js";
import type { Stopwatch } from "./stopwatch.js";
import { STEP_NAME } from "./timings.js";

/** A call that has begun. Its time is a field, since a double that is passed would be boxed. */
class OpenCall {
  name = "";
  start = NaN;
  /** How many ends it awaits. At 0 it is free for another call. */
  depth = 0;
}

/** Listens to a world's steps, systems and spans, and writes them to a history until it is closed. */
export class CallTimer implements SpanListener {
  private readonly step = new OpenCall();
  private readonly system = new OpenCall();
  private readonly spans: OpenCall[] = [];
  private isFrameEndRequested = false;
  private readonly unsubscribers: (() => void)[];

  constructor(
    private readonly core: Core,
    private readonly stopwatch: Stopwatch,
    private readonly history: History,
    private readonly endsWithStep: boolean,
  ) {
    const { beforeStep, afterSystem, afterStep } = core.schedule;
    const listeners = spanListenersOf(core);
    listeners.push(this);
    this.unsubscribers = [
      beforeStep.add(this.beginStep),
      afterSystem.add(this.endSystem),
      afterStep.add(this.endStep),
      () => listeners.splice(listeners.indexOf(this), 1),
    ];
    history.resume();
    if (endsWithStep) return;
    stopwatch.read();
    history.frameStart = stopwatch.time;
  }

  close(): void {
    for (const unsubscribe of this.unsubscribers) unsubscribe();
    this.history.pause();
  }

  /** In a step, waits for the end of it. */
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

  /** One reading ends a system and begins the next, so no tick of a coarse clock is lost. */
  private readonly endSystem = ({ name }: SystemEntry): void => {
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

  private begin(opening: OpenCall): void {
    const { stopwatch, history } = this;
    stopwatch.read();
    opening.start = stopwatch.time;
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

  /** Logs a call that ends at the latest reading. */
  private log(name: string, kind: TimingKind, opening: OpenCall): void {
    const { stopwatch, history } = this;
    const { calls } = history;
    if (calls.isFull) history.makeRoom();
    const at = calls.add(name, kind);
    calls.records[at + START] = opening.start;
    calls.records[at + END] = stopwatch.time;
    calls.records[at + TICK] = this.core.schedule.tick;
    if (opening.start === stopwatch.time) stopwatch.hasStalled = true;
  }
}
