import { STEPS_PER_SECOND } from "../simulation/index.js";

const STEP_MS = 1000 / STEPS_PER_SECOND;
/** A frame that is later than this many steps is not caught up with. */
const MAX_STEPS = 4;

/** Turns the timestamps of frames, at any rate, into steps at a fixed one. */
export class StepClock {
  /** How much of the next step's time has passed, from 0 to 1. */
  fraction = 0;
  private previous: number | undefined;

  /** How many steps are due at `now`, in milliseconds. */
  advance(now: number): number {
    const owed = this.fraction + (now - (this.previous ?? now)) / STEP_MS;
    const steps = Math.floor(owed);
    this.previous = now;
    this.fraction = owed - steps;
    return Math.min(steps, MAX_STEPS);
  }

  /** Forgets the time since the last frame, as after a pause. */
  restart(): void {
    this.previous = undefined;
  }
}

const SAMPLE_MS = 500;

export interface FrameSample {
  readonly framesPerSecond: number;
  readonly msPerStep: number;
}

/** Averages the frame rate and the time of a step over half a second. */
export class FrameMeter {
  private start: number | undefined;
  private frames = 0;
  private steps = 0;
  private stepMs = 0;
  /** Outlasts its sample, so that a pause does not read as steps that take no time. */
  private msPerStep = 0;

  countStep(ms: number): void {
    this.steps++;
    this.stepMs += ms;
  }

  /** Returns a sample when this frame completes one. */
  countFrame(now: number): FrameSample | undefined {
    if (this.start === undefined) this.start = now;
    else this.frames++;
    if (now - this.start < SAMPLE_MS) return undefined;
    if (this.steps > 0) this.msPerStep = this.stepMs / this.steps;
    const sample = {
      framesPerSecond: (1000 * this.frames) / (now - this.start),
      msPerStep: this.msPerStep,
    };
    this.restart();
    this.start = now;
    return sample;
  }

  /** Drops the sample under way, so that time in a hidden tab is not taken for a slow frame. */
  restart(): void {
    this.start = undefined;
    this.frames = this.steps = this.stepMs = 0;
  }
}
