import type { Frame, FrameTime } from "../../recorder/reports.js";
import { create, Rows, setNote, setShown, setText, type Row } from "../widgets/dom.js";
import { counted, formatCount, formatRough, formatTime } from "../widgets/format.js";
import { keyOf, workOf, type Timeline } from "./timeline.js";
import { painted, table, tableRow } from "./table.js";

/** What took the time in the frame that is picked, the most first. */
export class PickedFrame {
  readonly element: HTMLElement;
  private readonly title = create("h3");
  private readonly facts = create("p", "kind");
  private readonly churn = create("p", "note");
  private readonly rows = new Rows<FrameTime>(create("tbody"), (time) => this.row(time), keyOf);
  private work = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly budget: number,
  ) {
    const times = table("", {
      Part: "A system or a span",
      Share: "Of the time that was measured in this frame",
      Calls: "How often it ran in this frame",
      ms: "Its time, less that of whatever ran inside it",
    });
    times.append(this.rows.element);
    this.element = create("section", "picked", this.title, this.facts, times, this.churn);
  }

  refresh(): void {
    const { picked } = this.timeline;
    setShown(this.element, picked !== undefined);
    if (picked === undefined) return;
    const { index, duration, tick, steps, entities, times } = picked;
    this.work = workOf(picked);
    const excess = this.work - this.budget;
    const verdict = excess > 0 ? `, ${formatTime(excess)} ms over budget` : "";
    setText(this.title, `Frame ${index}: ${formatTime(this.work)} ms${verdict}`);
    this.title.classList.toggle("over", excess > 0);
    const rest = `lasted ${formatTime(duration)} ms`;
    const facts = [`Tick ${tick}`, counted(steps, "step"), counted(entities, "entity", "entities")];
    setText(this.facts, [...facts, rest].join(" · "));
    this.rows.show([...times].sort((a, b) => b.own - a.own));
    setNote(this.churn, churnOf(picked));
  }

  private row(first: FrameTime): Row<FrameTime> {
    const name = first.kind === "step" ? "rest of the step" : first.name;
    const share = painted("share", this.timeline.colourOf(first));
    const { element, fill } = tableRow(name, [name], 2);
    element.firstElementChild?.after(create("td", "", share));
    return {
      element,
      update: ({ own, calls }) => {
        const grain = this.timeline.recorder.resolution;
        // Each call may have been up to a grain longer than it was read as.
        const time = own < 1.5 * grain ? `<${formatRough(own + calls * grain)}` : formatTime(own);
        share.style.width = `${this.work > 0 ? (100 * own) / this.work : 0}%`;
        fill([formatCount(calls), time]);
      },
    };
  }
}

function churnOf({ containers }: Frame): string {
  const changes = containers
    .filter(({ links, unlinks }) => links + unlinks > 0)
    .map(({ tag, links, unlinks }) => `${tag} +${formatCount(links)} −${formatCount(unlinks)}`);
  return changes.length === 0 ? "" : `Links: ${changes.join(" · ")}`;
}
