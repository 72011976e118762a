import type { Recorder } from "../../recorder/recorder.js";
import type { Frame, FrameTime } from "../../recorder/reports.js";

/** How many frames the graph is wide. */
export const FRAMES_SHOWN = 300;

const COLOURS = [
  "#5aa9ff",
  "#ff9d5c",
  "#55d6a0",
  "#f277b5",
  "#b596ff",
  "#e6d35a",
  "#4fd3e6",
  "#ff7272",
  "#a3d65c",
  "#c9a284",
];
const STEP_COLOUR = "#7d8499";

type Named = Pick<FrameTime, "kind" | "name">;

/** Identifies what was timed. The name is not enough, since a system and a span may share one. */
export const keyOf = ({ kind, name }: Named): string => `${kind} ${name}`;

/** The work of a frame, which is the time that its systems, steps and spans took together. */
export const workOf = (frame: Frame): number => frame.times.reduce((sum, { own }) => sum + own, 0);

/**
 * The state that the timing views share: the frames that are shown, the one that the user has
 * picked, the time that a frame may take, and the colour of each system and span.
 */
export class Timeline {
  frames: readonly Frame[] = [];
  picked: Frame | undefined;
  private readonly colours = new Map<string, string>();

  /** `onPick` redraws whatever a pick changes. */
  constructor(
    readonly recorder: Recorder,
    readonly budget: number,
    private readonly onPick: () => void,
  ) {}

  /**
   * Reads the frames that have ended since the last call, and returns them. While a frame is
   * picked, it reads none.
   */
  catchUp(): readonly Frame[] {
    const { recorder, frames } = this;
    if (!recorder.isPaused) this.picked = undefined;
    if (this.picked !== undefined) return [];
    const known = frames.at(-1)?.index ?? -1;
    const latest = recorder.frames(1).at(0)?.index ?? known;
    // Read the last known frame again. If it is missing, then the recorder was cleared or too many
    // frames have passed, and the new frames replace those that are shown.
    const read = recorder.frames(Math.min(latest - known + 1, FRAMES_SHOWN));
    const isContinuation = read.at(0)?.index === known;
    const fresh = isContinuation ? read.slice(1) : read;
    this.frames = isContinuation ? [...frames, ...fresh].slice(-FRAMES_SHOWN) : fresh;
    return fresh;
  }

  /** Picks a frame and pauses the recorder, so that the frames do not move under the pointer. */
  pick(frame: Frame | undefined): void {
    if (frame !== undefined) {
      this.recorder.pause();
      this.picked = frame;
    }
    this.onPick();
  }

  pickSlowest(): void {
    this.catchUp();
    this.pick(slowestOf(this.frames));
  }

  colourOf(named: Named): string {
    if (named.kind === "step") return STEP_COLOUR;
    const { colours } = this;
    const colour = colours.get(keyOf(named)) ?? COLOURS[colours.size % COLOURS.length];
    colours.set(keyOf(named), colour);
    return colour;
  }
}

export function slowestOf(frames: readonly Frame[]): Frame | undefined {
  let slowest = frames.at(0);
  for (const frame of frames) if (slowest && workOf(frame) > workOf(slowest)) slowest = frame;
  return slowest;
}
