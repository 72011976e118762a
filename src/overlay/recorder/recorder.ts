import { checkChoice, checkCount, checkOptions, checkRange } from "../../base/arguments.js";
import { hide } from "../../base/internals.js";
import { coreOf, type World } from "../../world/world.js";
import { CallTimer } from "./call-timer.js";
import { History } from "./history.js";
import type { ContainerReport, Frame, Timing } from "./reports.js";
import { Stopwatch } from "./stopwatch.js";
import { timingsOf } from "./timings.js";
import { traceOf } from "./trace.js";

/** The options of a `Recorder`. */
export interface RecorderOptions {
  /** How many of the latest frames it keeps: 600 by default, and at most 100,000. */
  readonly capacity?: number | undefined;
  /** The clock, in milliseconds: `performance.now` by default. */
  readonly now?: (() => number) | undefined;
  /** What ends a frame: each step (the default), or only `endFrame`. */
  readonly frameBy?: "step" | "manual" | undefined;
}

const MAX_CAPACITY = 100_000;

/**
 * Times a world's systems and spans, and counts its containers' links, frame by frame. It needs no
 * DOM and changes nothing in the world. Recording allocates nothing; each report is made when
 * asked.
 */
export class Recorder {
  readonly #stopwatch: Stopwatch;
  readonly #history: History;
  readonly #endsWithStep: boolean;
  /** Unset while the recorder is paused. */
  #timer: CallTimer | undefined;
  #isClosed = false;

  /**
   * Starts recording. The world keeps the recorder from being collected until `pause` or `close`.
   */
  constructor(world: World, options: RecorderOptions = {}) {
    const core = coreOf(world);
    checkOptions("a Recorder", options, ["capacity", "now", "frameBy"]);
    const { capacity = 600, now = performance.now.bind(performance), frameBy = "step" } = options;
    checkRange("The capacity of a Recorder", capacity, 1, MAX_CAPACITY);
    checkChoice("The frameBy option of a Recorder", frameBy, ["step", "manual"]);
    this.#endsWithStep = frameBy === "step";
    this.#stopwatch = new Stopwatch(now);
    this.#history = new History(core, this.#stopwatch, capacity);
    // `mountOverlay` finds the recorder's world through this.
    hide(this, this.#history);
    this.resume();
  }

  /** The clock's resolution in milliseconds, as measured so far. It is 0 while that is unknown. */
  get resolution(): number {
    return this.#stopwatch.resolution;
  }

  /** Whether it is paused, or closed. */
  get isPaused(): boolean {
    return this.#timer === undefined;
  }

  /** Ends the frame, and any open span. During a step it takes effect when that ends. */
  endFrame(): void {
    this.#timer?.endFrame();
  }

  /**
   * Unsubscribes from the world, and drops the frame in progress. The frames that have ended stay.
   */
  pause(): void {
    this.#timer?.close();
    this.#timer = undefined;
  }

  /** Starts to record again, with a new frame, unless it is recording already or is closed. */
  resume(): void {
    if (this.#isClosed) return;
    this.#timer ??= new CallTimer(this.#stopwatch, this.#history, this.#endsWithStep);
  }

  /** Forgets the frames that have ended. */
  clear(): void {
    this.#history.clear();
  }

  /** Pauses for good. Its reports can still be read. */
  close(): void {
    this.pause();
    this.#isClosed = true;
  }

  /**
   * The timing of each system in the order that they run, then of the whole step, then of each
   * span. O(n log n) for n recorded calls.
   */
  timings(): Timing[] {
    const systems = this.#history.core.schedule.order.map(({ name }) => name);
    return timingsOf(this.#history.allCalls(), systems, this.#stopwatch.roundingError);
  }

  /** The frames that are kept, or the latest `count` of them, oldest first. */
  frames(count: number = MAX_CAPACITY): Frame[] {
    checkCount("The count of frames", count);
    return this.#history.frames(count);
  }

  /** A report on each container, relation and graph, in order of definition. O(their members). */
  containers(): ContainerReport[] {
    const history = this.#history;
    history.findContainers();
    return history.containers.map((stats) => stats.report(history.first, history.end));
  }

  /** The frames that are kept, as Trace Event JSON for Chrome's performance panel and Perfetto. */
  trace(): string {
    return traceOf(this.#history, this.resolution);
  }
}
