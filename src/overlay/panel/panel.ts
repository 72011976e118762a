import type { World } from "../../world/world.js";
import type { Recorder } from "../recorder/recorder.js";
import { Inspector } from "./inspector/inspector.js";
import { membersSearch } from "./inspector/search.js";
import { ContainerView } from "./views/container-view.js";
import { Gauges } from "./views/gauges.js";
import { Timeline } from "./views/timeline.js";
import { TimingView } from "./views/timing-view.js";
import { button, create, focusedInTreeOf, setAttributes, setText } from "./widgets/dom.js";
import { formatCount } from "./widgets/format.js";
import { Tabs } from "./widgets/tabs.js";

/** What the overlay shows while it is open: a header, the gauges, and a tab for each view. */
export class Panel {
  readonly element: HTMLElement;
  readonly tabs: Tabs;
  private readonly timeline: Timeline;
  private readonly gauges: Gauges;
  private readonly tick = create("span", "kind");
  private readonly pauseButton = button("Pause", () => this.togglePause());

  constructor(
    private readonly world: World,
    private readonly recorder: Recorder,
    budget: number,
    closeButton: HTMLElement,
  ) {
    const inspector = new Inspector(world);
    this.timeline = new Timeline(recorder);
    this.gauges = new Gauges(world, budget);
    this.tabs = new Tabs([
      new TimingView(this.timeline, budget, () => this.redraw()),
      new ContainerView(recorder, (tag) => {
        const hadFocus = focusedInTreeOf(this.element) !== undefined;
        inspector.find(membersSearch(tag));
        this.tabs.select(inspector);
        if (hadFocus) this.tabs.focus();
      }),
      inspector,
    ]);
    const saveButton = button("Save trace", () =>
      download(recorder.trace(), `hookwork-trace-${world.tick}.json`),
    );
    saveButton.title = "For Chrome's performance panel, or Perfetto";
    this.pauseButton.title = "Pauses the recording, not the game";
    const header = create(
      "header",
      "",
      create("b", "", "Hookwork"),
      this.tick,
      this.pauseButton,
      saveButton,
      closeButton,
    );
    this.element = create(
      "section",
      "panel",
      header,
      this.gauges.element,
      this.tabs.list,
      this.tabs.body,
    );
    setAttributes(this.element, { "aria-label": "Hookwork profiler" });
  }

  /** Reads the new frames, and redraws. `rate` is the display's frames a second, if it is known. */
  refresh(rate: number | undefined): void {
    this.gauges.show(rate, this.timeline.catchUp());
    this.redraw();
  }

  private redraw(): void {
    const { isPaused } = this.recorder;
    setText(this.tick, `tick ${formatCount(this.world.tick)}`);
    setText(this.pauseButton, isPaused ? "Resume" : "Pause");
    this.pauseButton.classList.toggle("paused", isPaused);
    this.tabs.refresh();
  }

  private togglePause(): void {
    const { recorder } = this;
    if (recorder.isPaused) recorder.resume();
    else recorder.pause();
    this.timeline.catchUp();
    this.redraw();
  }
}

/** How many milliseconds a download's URL stays valid: enough for any browser to start reading it. */
const DOWNLOAD_TIME = 10_000;

function download(json: string, name: string): void {
  const href = URL.createObjectURL(new Blob([json], { type: "application/json" }));
  Object.assign(create("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
}
