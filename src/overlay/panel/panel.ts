import type { World } from "../../world/world.js";
import { Inspector } from "./inspector/inspector.js";
import { membersSearch } from "./inspector/search.js";
import type { Settings } from "./options.js";
import { ContainerView } from "./views/container-view.js";
import { Gauges } from "./views/gauges.js";
import { Timeline } from "./views/timeline.js";
import { TimingView } from "./views/timing-view.js";
import { button, create, focusedInTreeOf, setAttributes, setText } from "./widgets/dom.js";
import { formatCount } from "./widgets/format.js";
import { Tabs } from "./widgets/tabs.js";

/**
 * How many milliseconds a download's URL stays valid: enough for any browser to start reading it.
 */
const DOWNLOAD_TIME = 10_000;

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
    { recorder, frameBudget }: Settings,
    closeButton: HTMLElement,
  ) {
    const inspector = new Inspector(world);
    this.timeline = new Timeline(recorder, frameBudget, () => this.redraw());
    this.gauges = new Gauges(world, frameBudget);
    this.tabs = new Tabs([
      new TimingView(this.timeline),
      new ContainerView(recorder, (tag) => {
        const hadFocus = focusedInTreeOf(this.element) !== undefined;
        inspector.find(membersSearch(tag));
        this.tabs.select(inspector);
        if (hadFocus) this.tabs.focus();
      }),
      inspector,
    ]);
    const saveButton = button("Save trace", () => this.saveTrace());
    saveButton.title = "For Chrome's performance panel, or Perfetto";
    this.pauseButton.title = "Pauses the recording, not the game";
    const name = create("b", "", "Hookwork");
    const header = create("header", "", name, this.tick, this.pauseButton, saveButton, closeButton);
    const { gauges, tabs } = this;
    this.element = create("section", "panel", header, gauges.element, tabs.list, tabs.body);
    setAttributes(this.element, { "aria-label": "Hookwork profiler" });
  }

  /** Reads the new frames, and redraws. `rate` is the display's frames a second, if it is known. */
  refresh(rate: number | undefined): void {
    this.gauges.show(rate, this.timeline.catchUp());
    this.redraw();
  }

  private redraw(): void {
    const { isPaused } = this.timeline.recorder;
    setText(this.tick, `tick ${formatCount(this.world.tick)}`);
    setText(this.pauseButton, isPaused ? "Resume" : "Pause");
    this.pauseButton.classList.toggle("paused", isPaused);
    this.tabs.refresh();
  }

  private togglePause(): void {
    const { recorder } = this.timeline;
    if (recorder.isPaused) recorder.resume();
    else recorder.pause();
    this.timeline.catchUp();
    this.redraw();
  }

  private saveTrace(): void {
    const json = this.timeline.recorder.trace();
    const href = URL.createObjectURL(new Blob([json], { type: "application/json" }));
    create("a", { href, download: `hookwork-trace-${this.world.tick}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
  }
}
