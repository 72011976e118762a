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
