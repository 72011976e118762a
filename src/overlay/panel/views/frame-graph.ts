import { create, setAttributes, setText } from "../widgets/dom.js";
import { formatTime } from "../widgets/format.js";
import { FRAMES_SHOWN, slowestOf, workOf, type Timeline } from "./timeline.js";

/** A pointer snaps to a slow frame this many columns away, since a column is about a pixel wide. */
const SNAP_DISTANCE = { mouse: 3, touch: 10 };
/** How many frames each key moves the pick by. */
const KEY_MOVES = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

/**
 * Draws the recent frames as stacked columns, with the newest on the right. It is also a slider,
 * with which the user picks a frame.
 */
export class FrameGraph {
  /** Whether the scale fits the work, even if that leaves the budget out of sight. */
  isZoomed = false;
  private readonly canvas = create("canvas");
  private readonly scale = create("span", "scale");
  private readonly budgetLabel = create("span", "budget");
  readonly element = create("div", "graph", this.canvas, this.scale, this.budgetLabel);

  constructor(private readonly timeline: Timeline) {
    const { element } = this;
    setAttributes(element, { role: "slider", tabindex: 0, "aria-label": "Recent frames" });
    element.addEventListener("keydown", (event) => this.onKey(event));
    // A finger may be starting to scroll, so it picks only once it has lifted or moved sideways.
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      if (event.pointerType !== "touch") this.onPointer(event);
    });
    element.addEventListener("pointermove", (event) => {
      const isScrolling = event.pointerType === "touch" && timeline.picked === undefined;
      if (element.hasPointerCapture(event.pointerId) && !isScrolling) this.onPointer(event);
    });
    element.addEventListener("pointerup", (event) => {
      if (event.pointerType === "touch" && element.hasPointerCapture(event.pointerId))
        this.onPointer(event);
    });
  }

  refresh(): void {
    const { frames, picked, budget } = this.timeline;
    const top = this.topOfScale();
    setText(this.scale, `${formatTime(top)} ms`);
    setText(this.budgetLabel, `budget ${formatTime(budget)} ms${budget > top ? " ↑" : ""}`);
    this.budgetLabel.style.bottom = `${Math.min(83, 1 + (100 * budget) / top)}%`;
    const latest = frames.at(-1)?.index ?? 0;
    const pickText = picked && `Frame ${picked.index}, ${formatTime(workOf(picked))} ms`;
    setAttributes(this.element, {
      "aria-valuemin": picked ? frames[0].index : 0,
      "aria-valuemax": picked ? latest : 0,
      "aria-valuenow": picked?.index ?? 0,
      "aria-valuetext": pickText ?? "None picked",
    });
    this.draw(top);
  }

  /**
   * The time at the top of the graph. One huge frame is cut off, so that it does not flatten the
   * rest.
   */
  private topOfScale(): number {
    const works = Float64Array.from(this.timeline.frames, workOf).sort();
    const [median, worst] = [works.at(works.length >> 1) ?? 0, works.at(-1) ?? 0];
    const least = this.isZoomed ? 0.01 : 1.25 * this.timeline.budget;
    const wanted = Math.max(least, Math.min(1.05 * worst, 3 * Math.max(least, median || worst)));
    // The scale changes in round steps, so that the graph does not jitter.
    const unit = 10 ** Math.floor(Math.log10(wanted)) / 2;
    return Math.ceil(wanted / unit) * unit;
  }

  private draw(top: number): void {
    const { canvas, timeline } = this;
    const ratio = window.devicePixelRatio;
    const width = Math.round(canvas.clientWidth * ratio);
    const height = Math.round(canvas.clientHeight * ratio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    if (context === null) return;
    const { frames, picked, budget } = timeline;
    const xOf = (i: number): number =>
      Math.round(((FRAMES_SHOWN - frames.length + i) * width) / FRAMES_SHOWN);
    const yOf = (time: number): number => Math.round(height * Math.max(0, 1 - time / top));
    const fill = (colour: string, i: number, from: number, to: number): void => {
      if (yOf(from) === yOf(to)) return;
      context.fillStyle = colour;
      context.fillRect(xOf(i), yOf(to), xOf(i + 1) - xOf(i), yOf(from) - yOf(to));
    };
    context.clearRect(0, 0, width, height);
    frames.forEach((frame, i) => {
      fill("#2a2e3b", i, 0, frame.duration);
      let below = 0;
      for (const time of frame.times) fill(timeline.colourOf(time), i, below, (below += time.own));
    });
    // The budget is a dashed line.
    context.fillStyle = "#ffc46b";
    for (let x = 0; x < width && budget <= top; x += 7 * ratio) {
      context.fillRect(x, yOf(budget), 4 * ratio, ratio);
    }
    if (picked === undefined) return;
    // The picked frame is outlined, and the others are dimmed.
    const at = frames.indexOf(picked);
    const [left, right] = [xOf(at), xOf(at + 1)];
    context.fillStyle = "#14161c80";
    context.fillRect(0, 0, left, height);
    context.fillRect(right, 0, width, height);
    context.strokeStyle = "#fff";
    context.lineWidth = ratio;
    context.strokeRect(left - 1.5 * ratio, ratio / 2, right - left + 3 * ratio, height - ratio);
  }

  private onPointer({ clientX, pointerType }: PointerEvent): void {
    const { frames } = this.timeline;
    const { left, width } = this.canvas.getBoundingClientRect();
    const column = Math.floor((FRAMES_SHOWN * (clientX - left)) / width);
    const at = this.clamp(column - FRAMES_SHOWN + frames.length);
    const distance = pointerType === "touch" ? SNAP_DISTANCE.touch : SNAP_DISTANCE.mouse;
    const spike = slowestOf(frames.slice(Math.max(0, at - distance), at + distance + 1));
    this.timeline.pick(spike && workOf(spike) > 1.5 * workOf(frames[at]) ? spike : frames.at(at));
  }

  private onKey(event: KeyboardEvent): void {
    if (!Object.hasOwn(KEY_MOVES, event.key)) return;
    event.preventDefault();
    const { frames, picked } = this.timeline;
    const from = picked === undefined ? frames.length : frames.indexOf(picked);
    const to = from + KEY_MOVES[event.key as keyof typeof KEY_MOVES];
    this.timeline.pick(frames.at(this.clamp(to)));
  }

  private clamp(at: number): number {
    return Math.max(0, Math.min(at, this.timeline.frames.length - 1));
  }
}
