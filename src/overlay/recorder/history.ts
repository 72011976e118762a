import type { Core } from "../../world/core.js";
import { CallLog, type Call } from "./call-log.js";
import { isProfiled, ContainerStats } from "./container-stats.js";
import type { Frame } from "./reports.js";
import type { Stopwatch } from "./stopwatch.js";
import { frameTimes } from "./timings.js";

// Places in a frame's record.
const START = 0;
const END = 1;
const TICK = 2;
const ENTITIES = 3;
const FIRST_CALL = 4;
const END_CALL = 5;
const STRIDE = 6;

/** The room for calls starts at this for each frame, and doubles when it must, up to the limit. */
const CALLS_PER_FRAME = 16;
const CALL_LIMIT = 2 ** 19;

/** A ring of the latest frames, with their calls and their containers' counts. */
export class History {
  /** The index of the oldest frame, and that of the one in progress. */
  first = 0;
  end = 0;
  /** When the frame in progress began, or NaN if it has not. */
  frameStart = NaN;
  readonly calls: CallLog;
  readonly containers: ContainerStats[] = [];
  private readonly records: Float64Array;
  /** The number of the first call of the frame in progress. */
  private firstCall = 0;
  private holdersSeen = 0;
  private isRunning = false;

  constructor(
    private readonly core: Core,
    private readonly stopwatch: Stopwatch,
    private readonly capacity: number,
  ) {
    this.records = new Float64Array(STRIDE * capacity);
    this.calls = new CallLog(CALLS_PER_FRAME * capacity);
  }

  /** Starts to stats the containers that have been defined since it last looked. */
  findContainers(): void {
    const { holders } = this.core.registry;
    while (this.holdersSeen < holders.length) {
      const holder = holders[this.holdersSeen++];
      if (!isProfiled(holder)) continue;
      const stats = new ContainerStats(holder, this.capacity, this.end);
      this.containers.push(stats);
      if (this.isRunning) stats.searches?.start();
    }
  }

  /** Counts from now on, and forgets the frame that was in progress when it stopped. */
  resume(): void {
    this.findContainers();
    for (const stats of this.containers) {
      stats.resetBaseline();
      stats.searches?.start();
    }
    this.isRunning = true;
    this.calls.end = this.firstCall;
    this.frameStart = NaN;
  }

  pause(): void {
    for (const stats of this.containers) stats.searches?.stop();
    this.isRunning = false;
  }

  /** Forgets the frames that have ended. */
  clear(): void {
    while (this.first < this.end) this.dropOldest();
    for (const stats of this.containers) stats.searches?.clear();
  }

  /** Frees a record in a full log. Past the limit that costs old frames, or cuts a long one in two. */
  makeRoom(): void {
    const { calls } = this;
    if (calls.capacity < CALL_LIMIT) return calls.grow();
    if (calls.first === this.firstCall) this.endFrame();
    while (calls.isFull) this.dropOldest();
  }

  /** Ends the frame in progress at the latest reading, and begins the next. */
  endFrame(): void {
    const { records, core, containers } = this;
    const { time } = this.stopwatch;
    if (this.end - this.first === this.capacity) this.dropOldest();
    this.findContainers();
    for (let i = 0; i < containers.length; i++) containers[i].endFrame(this.end);
    const at = this.offsetOf(this.end++);
    records[at + START] = Number.isNaN(this.frameStart) ? time : this.frameStart;
    records[at + END] = this.frameStart = time;
    records[at + TICK] = core.schedule.tick;
    records[at + ENTITIES] = core.living.size;
    records[at + FIRST_CALL] = this.firstCall;
    records[at + END_CALL] = this.firstCall = this.calls.end;
  }

  /** The calls of the frames that have ended, in the order that they ended. */
  allCalls(): Call[] {
    return this.calls.list(this.calls.first, this.firstCall);
  }

  /** The latest `count` frames, oldest first. */
  frames(count: number): Frame[] {
    const length = Math.min(count, this.end - this.first);
    return Array.from({ length }, (_, i) => this.frame(this.end - length + i));
  }

  private frame(index: number): Frame {
    const { records } = this;
    const at = this.offsetOf(index);
    const times = frameTimes(this.calls.list(records[at + FIRST_CALL], records[at + END_CALL]));
    return {
      index,
      start: records[at + START],
      duration: records[at + END] - records[at + START],
      tick: records[at + TICK],
      steps: times.find(({ kind }) => kind === "step")?.calls ?? 0,
      entities: records[at + ENTITIES],
      times,
      containers: this.containers
        .filter(({ firstFrame }) => firstFrame <= index)
        .map((stats) => stats.inFrame(index)),
    };
  }

  private dropOldest(): void {
    this.calls.first = this.records[this.offsetOf(this.first++) + END_CALL];
  }

  private offsetOf(index: number): number {
    return STRIDE * (index % this.capacity);
  }
}
