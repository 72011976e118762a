import { Loop } from "hookwork";
import { clearScene } from "../simulation/emitters.js";
import { createSimulation, STEPS_PER_SECOND, type Simulation } from "../simulation/index.js";
import { FrameMeter } from "./frame-meter.js";
import { Inspector } from "./inspector.js";
import { Statistics } from "./statistics.js";
import type { View } from "./view.js";

export type Tool = "stir" | "pour" | "blast" | "emitter" | "inspect";

/** Once a frame has spent this long on steps, the simulation slows down instead of the page. */
const STEP_BUDGET_MS = 10;

/** A simulation on the page: the frame loop, and what the controls act on. */
export class Demo {
  simulation: Simulation;
  tool: Tool = "stir";
  readonly inspector: Inspector;
  readonly loop = new Loop(this, {
    rate: STEPS_PER_SECOND,
    budget: STEP_BUDGET_MS,
    draw: (alpha, now) => this.draw(alpha, now),
  });
  private readonly meter = new FrameMeter();
  private readonly statistics = new Statistics();

  constructor(
    readonly view: View,
    count: number,
    private readonly seed: number,
  ) {
    this.simulation = createSimulation({ count, seed, aspect: view.aspect });
    this.inspector = new Inspector(view);
    document.addEventListener("visibilitychange", () => this.meter.restart());
  }

  /** Starts again in a new world, shaped like the window as it is now. */
  reset(count = this.simulation.arena.count): void {
    this.inspector.close();
    this.simulation = createSimulation({ count, seed: this.seed, aspect: this.view.aspect });
  }

  /** A small change of the window only zooms. A large one, such as turning a phone, resets. */
  refit(): void {
    const { width, height } = this.simulation.arena;
    const change = this.view.aspect / (width / height);
    if (change > 4 / 3 || change < 3 / 4) this.reset();
  }

  clear(): void {
    clearScene(this.simulation);
  }

  /** The loop drives the demo and not its world, which `reset` replaces. */
  step(): void {
    const start = performance.now();
    this.simulation.step();
    this.meter.countStep(performance.now() - start);
  }

  private draw(alpha: number, now: number): void {
    const { view, simulation } = this;
    view.fit(simulation.arena);
    view.lag = 1 - alpha;
    view.effects.showsCrosses = this.tool === "emitter";
    this.inspector.draw(simulation);
    view.render(simulation);

    this.statistics.count(simulation);
    const sample = this.meter.countFrame(now);
    if (sample !== undefined) this.statistics.plot(sample, simulation);
  }
}
