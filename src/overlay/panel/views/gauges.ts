import type Stats from "stats.js";
import type { World } from "../../../world/world.js";
import type { Frame } from "../../recorder/reports.js";
import { create, setText } from "../widgets/dom.js";
import { formatCount, formatTime, UNKNOWN } from "../widgets/format.js";

/** One figure and, once stats.js has loaded, a plot of its recent values. */
class Gauge {
  readonly element: HTMLElement;
  private readonly figure = create("b", "", UNKNOWN);
  private readonly plot = create("div", "plot");
  private panel: Stats.Panel | undefined;

  constructor(
    private readonly name: string,
    private readonly colour: string,
  ) {
    const caption = create("p", "", create("span", "kind", name), " ", this.figure);
    this.element = create("div", "meter", caption, this.plot);
  }

  attach(Panel: typeof Stats.Panel): void {
    this.panel = new Panel(this.name, this.colour, "#1d2029");
    this.plot.append(this.panel.dom);
  }

  /** `full` is the value that fills the plot. */
  show(text: string, value: number, full: number): void {
    setText(this.figure, text);
    // stats.js rounds the pixel ratio, so in a page that is zoomed far out its panels have no size.
    if (this.panel?.dom.width !== 0) this.panel?.update(Math.min(value, full), full);
  }
}

/**
 * The gauges at the top of the panel: frames a second, the time of a step and the number of
 * entities.
 */
export class Gauges {
  readonly element: HTMLElement;
  private readonly rate = new Gauge("FPS", "#55d6a0");
  private readonly step = new Gauge("Step", "#5aa9ff");
  private readonly entities = new Gauge("Entities", "#b596ff");
  private bestRate = 0;
  private mostEntities = 1;
  private loading: Promise<void> | undefined;

  constructor(
    private readonly world: World,
    private readonly budget: number,
  ) {
    const { rate, step, entities } = this;
    this.element = create("div", "meters", rate.element, step.element, entities.element);
  }

  /**
   * `frames` are those that have ended since the last call. `rate` is undefined until it is
   * measured.
   */
  show(rate: number | undefined, frames: readonly Frame[]): void {
    this.loading ??= this.load();
    const { size } = this.world;
    const steps = frames.flatMap(({ times }) => times.filter(({ kind }) => kind === "step"));
    const calls = steps.reduce((sum, step) => sum + step.calls, 0);
    const mean = steps.reduce((sum, step) => sum + step.total / calls, 0);
    this.mostEntities = Math.max(this.mostEntities, size);
    this.entities.show(formatCount(size), size, 1.25 * this.mostEntities);
    // A mean of zero says only that the clock never ticked during a step.
    this.step.show(mean > 0 ? `${formatTime(mean)} ms` : UNKNOWN, mean, this.budget);
    if (rate === undefined) return;
    this.bestRate = Math.max(this.bestRate, rate, 1000 / this.budget);
    this.rate.show(rate.toFixed(rate < 10 ? 1 : 0), rate, 1.1 * this.bestRate);
  }

  private async load(): Promise<void> {
    try {
      // Bundlers treat an import in a try block as optional.
      const { default: stats } = await import("stats.js");
      for (const gauge of [this.rate, this.step, this.entities]) gauge.attach(stats.Panel);
    } catch {
      // stats.js is an optional peer dependency. Without it the figures have no plots.
    }
  }
}
