import type { Frame, FrameTime, Timing } from "../../recorder/reports.js";
import { button, create, setAttributes, setNote, setShown, setText } from "../widgets/dom.js";
import { counted, formatCount, formatRough, formatTime, UNKNOWN } from "../widgets/format.js";
import { Rows, table, tableRow, type Row } from "../widgets/rows.js";
import type { View } from "../widgets/tabs.js";
import { FrameGraph } from "./frame-graph.js";
import { keyOf, workOf, type Timeline } from "./timeline.js";

/**
 * The "Timing" tab: the graph of frames, and under it a table of the times of each system and span,
 * which is also the graph's legend.
 */
export class TimingView implements View {
  readonly title = "Timing";
  readonly element: HTMLElement;
  private readonly graph: FrameGraph;
  private readonly picked: PickedFrame;
  private readonly summary = create("span", "summary");
  private readonly note = create("p", "note");
  private readonly rows = new Rows<Timing>(create("tbody"), (timing) => this.row(timing), keyOf);

  constructor(private readonly timeline: Timeline) {
    const graph = (this.graph = new FrameGraph(timeline));
    this.picked = new PickedFrame(timeline);
    const zoom = button("Zoom", () => {
      graph.isZoomed = !graph.isZoomed;
      setAttributes(zoom, { "aria-pressed": graph.isZoomed });
      graph.refresh();
    });
    setAttributes(zoom, { "aria-pressed": false, title: "Fit the graph to the work" });
    const slowest = button("Slowest", () => timeline.pickSlowest());
    slowest.title = "Pause, and pick the frame with the most work";
    const timings = table("timings", {
      "ms a call": "Each system in the order that they run, the whole step, and each span",
      Last: "The latest call",
      Mean: "A coarse clock does not bias it",
      Median: "Half of the calls took no longer",
      p99: "99 calls in 100 took no longer",
      Worst: "The longest call",
    });
    timings.append(this.rows.element);
    const bar = create("div", "bar", this.summary, zoom, slowest);
    this.element = create("div", "", graph.element, bar, this.picked.element, timings, this.note);
  }

  refresh(): void {
    const { frames, recorder, budget } = this.timeline;
    const timings = recorder.timings();
    this.rows.show(timings);
    this.graph.refresh();
    this.picked.refresh();
    const over = frames.filter((frame) => workOf(frame) > budget).length;
    const summary = `${over} of ${counted(frames.length, "frame")} over budget`;
    setText(this.summary, frames.length === 0 ? "No frame has ended yet." : summary);
    this.summary.classList.toggle("over", over > 0);
    const clockNote = `The clock ticks every ${formatRough(recorder.resolution)} ms`;
    const isCoarse = timings.some((timing) => timing.isCoarse);
    setNote(this.note, isCoarse ? `${clockNote}: grey figures are rough.` : "");
  }

  private row(first: Timing): Row<Timing> {
    const { kind } = first;
    const name = kind === "step" ? "whole step" : first.name;
    const swatch = colourBox("swatch", this.timeline.colourOf(first));
    const suffix = kind === "span" ? create("span", "kind", "span") : "";
    const cells = tableRow(name, [swatch, name, suffix], 5);
    cells.element.className = kind;
    return {
      element: cells.element,
      update: ({ calls, last, mean, median, p99, worst, isCoarse }) => {
        // A call that was read as one tick of the clock, or as none, took less than two.
        const { resolution } = this.timeline.recorder;
        const unmeasured =
          calls === 0 || resolution === 0 ? UNKNOWN : `<${formatRough(2 * resolution)}`;
        const figures = [last, mean, median, p99, worst];
        cells.update(figures.map((time) => (time === undefined ? unmeasured : formatTime(time))));
        cells.element.classList.toggle("coarse", isCoarse);
      },
    };
  }
}

/** A table of what took the time in the picked frame, with the slowest first. */
class PickedFrame {
  readonly element: HTMLElement;
  private readonly title = create("h3");
  private readonly facts = create("p", "kind");
  private readonly linkCounts = create("p", "note");
  private readonly rows = new Rows<FrameTime>(create("tbody"), (time) => this.row(time), keyOf);
  private work = 0;

  constructor(private readonly timeline: Timeline) {
    const times = table("", {
      Part: "A system or a span",
      Share: "Of the time that was measured in this frame",
      Calls: "How often it ran in this frame",
      ms: "Its time, less that of whatever ran inside it",
    });
    times.append(this.rows.element);
    this.element = create("section", "picked", this.title, this.facts, times, this.linkCounts);
  }

  refresh(): void {
    const { picked, budget } = this.timeline;
    setShown(this.element, picked !== undefined);
    if (picked === undefined) return;
    const { index, duration, tick, steps, entities, times } = picked;
    this.work = workOf(picked);
    const excess = this.work - budget;
    const verdict = excess > 0 ? `, ${formatTime(excess)} ms over budget` : "";
    setText(this.title, `Frame ${index}: ${formatTime(this.work)} ms${verdict}`);
    this.title.classList.toggle("over", excess > 0);
    const rest = `lasted ${formatTime(duration)} ms`;
    const facts = [`Tick ${tick}`, counted(steps, "step"), counted(entities, "entity", "entities")];
    setText(this.facts, [...facts, rest].join(" · "));
    this.rows.show([...times].sort((a, b) => b.own - a.own));
    setNote(this.linkCounts, describeLinks(picked));
  }

  private row(first: FrameTime): Row<FrameTime> {
    const name = first.kind === "step" ? "rest of the step" : first.name;
    const share = colourBox("share", this.timeline.colourOf(first));
    const cells = tableRow(name, [name], 2);
    cells.element.firstElementChild?.after(create("td", "", share));
    return {
      element: cells.element,
      update: ({ own, calls }) => {
        const { resolution } = this.timeline.recorder;
        // Each call may have been up to one tick of the clock longer than its reading.
        const time =
          own < 1.5 * resolution ? `<${formatRough(own + calls * resolution)}` : formatTime(own);
        share.style.width = `${this.work > 0 ? (100 * own) / this.work : 0}%`;
        cells.update([formatCount(calls), time]);
      },
    };
  }
}

/** Lists how many members joined and left each container in a frame. */
function describeLinks({ containers }: Frame): string {
  const changes = containers
    .filter(({ links, unlinks }) => links + unlinks > 0)
    .map(({ tag, links, unlinks }) => `${tag} +${formatCount(links)} −${formatCount(unlinks)}`);
  return changes.length === 0 ? "" : `Links: ${changes.join(" · ")}`;
}

/** An empty element with a background colour, for a swatch or a bar. */
function colourBox(className: string, colour: string): HTMLElement {
  const element = create("span", className);
  element.style.backgroundColor = colour;
  return element;
}
