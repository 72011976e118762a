import { clearScene } from "../simulation/emitters.js";
import { createSimulation, type Simulation } from "../simulation/index.js";
import { FrameMeter, StepClock } from "./clock.js";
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
  isPaused = false;
  readonly inspector: Inspector;
  private readonly clock = new StepClock();
  private readonly meter = new FrameMeter();
  private readonly statistics = new Statistics();

  constructor(
    readonly view: View,
    count: number,
    private readonly seed: number,
  ) {
    this.simulation = createSimulation({ count, seed, aspect: view.aspect });
    this.inspector = new Inspector(view);
    document.addEventListener("visibilitychange", () => {
      this.clock.restart();
      this.meter.restart();
    });
  }

  /** Starts again in a new world, shaped like the window as it is now. */
  reset(count = this.simulation.arena.count): void {
    this.inspector.close();
    this.simulation = createSimulation({ count, seed: this.seed, aspect: this.view.aspect });
    this.clock.restart();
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

  step(): void {
    const start = performance.now();
    this.simulation.step();
    this.meter.countStep(performance.now() - start);
  }

  frame(now: number): void {
    const { view, simulation, clock } = this;
    const deadline = performance.now() + STEP_BUDGET_MS;
    for (let due = clock.advance(now); due > 0 && !this.isPaused; due--) {
      this.step();
      if (performance.now() > deadline) break;
    }

    view.fit(simulation.arena);
    view.lag = this.isPaused ? 0 : 1 - clock.fraction;
    view.effects.showsCrosses = this.tool === "emitter";
    this.inspector.draw(simulation);
    view.render(simulation);

    this.statistics.count(simulation);
    const sample = this.meter.countFrame(now);
    if (sample !== undefined) this.statistics.plot(sample, simulation);
  }
}
