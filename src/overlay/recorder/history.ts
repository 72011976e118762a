import type { Registry } from "../../base/registry.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Schedule } from "../../world/systems/schedule.js";
import { CallLog, type Call } from "./call-log.js";
import { isProfiled, ContainerStats } from "./container-stats.js";
import type { Frame } from "./reports.js";
import type { Stopwatch } from "./stopwatch.js";
import { frameTimes } from "./timings.js";

/** What a recorder needs of its world. */
export interface RecorderContext {
  readonly registry: Registry;
  readonly schedule: Schedule;
  /** The membership of all living entities. */
  readonly living: Membership;
}

// The offsets of the numbers in a frame's record.
const START = 0;
const END = 1;
const TICK = 2;
const ENTITIES = 3;
const FIRST_CALL = 4;
const END_CALL = 5;
const STRIDE = 6;

/** The call log starts with room for this many calls for each frame. */
const CALLS_PER_FRAME = 16;
/** A full call log doubles in size only while it has room for fewer calls than this. */
const CALL_LIMIT = 2 ** 19;

/**
 * Stores what a `Recorder` has recorded: a ring buffer of the latest frames, the calls that were
 * timed in them, and each container's counts.
 */
export class History {
  /** The index of the oldest frame that is kept. */
  first = 0;
  /** The index of the frame in progress. */
  end = 0;
  /** When the frame in progress began, or NaN if it has not begun. */
  frameStart = NaN;
  readonly calls: CallLog;
  readonly containers: ContainerStats[] = [];
  private readonly records: Float64Array;
  /** The number of the first call of the frame in progress. */
  private firstCall = 0;
  /** How many of the registry's state holders `findContainers` has looked at. */
  private holdersSeen = 0;
  private isRunning = false;

  constructor(
    readonly core: RecorderContext,
    private readonly stopwatch: Stopwatch,
    private readonly capacity: number,
  ) {
    this.records = new Float64Array(STRIDE * capacity);
    this.calls = new CallLog(CALLS_PER_FRAME * capacity);
  }

  /** Starts to keep statistics for the containers that have been defined since the last call. */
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

  /** Starts or resumes counting, and discards the frame that was in progress at the last pause. */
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

  /**
   * Makes room for one call in a full log. If the log may not grow, this drops the oldest frames.
   * If the frame in progress fills the log by itself, that frame is ended early and dropped.
   */
  makeRoom(): void {
    const { calls } = this;
    if (calls.capacity < CALL_LIMIT) return calls.grow();
    if (calls.first === this.firstCall) this.endFrame();
    while (calls.isFull) this.dropOldest();
  }

  /** Ends the frame in progress at the stopwatch's latest reading, and begins the next. */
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
