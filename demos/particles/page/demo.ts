import { Loop } from "hookwork";
import { clearScene } from "../simulation/emitters.js";
import { History } from "../simulation/history.js";
import { createSimulation, STEPS_PER_SECOND, type Simulation } from "../simulation/index.js";
import { Grip } from "../simulation/tools.js";
import { FrameMeter } from "./frame-meter.js";
import { Inspector } from "./inspector.js";
import { Statistics } from "./statistics.js";
import { Threads } from "./threads.js";
import type { View } from "./view.js";

export type Tool = "stir" | "pour" | "blast" | "emitter" | "inspect";

/** Once a frame has spent this long on steps, the simulation slows down instead of the page. */
const STEP_BUDGET_MS = 10;
/** The least time between two snapshots on the way back: every other frame at 60 Hz. */
const REWIND_MS = 30;

/** A simulation on the page: the frame loop, and what the controls act on. */
export class Demo {
  simulation: Simulation;
  tool: Tool = "stir";
  isRewinding = false;
  readonly inspector: Inspector;
  readonly threads: Threads;
  readonly loop = new Loop(this, {
    rate: STEPS_PER_SECOND,
    budget: STEP_BUDGET_MS,
    draw: (alpha, now) => this.draw(alpha, now),
  });
  private history: History;
  private nextRewind = 0;
  /** The shape of the window when the simulation came. One from a file has a shape of its own. */
  private fittedAspect: number;
  private readonly meter = new FrameMeter();
  private readonly statistics = new Statistics();

  constructor(
    readonly view: View,
    count: number,
    private readonly seed: number,
    threads: number,
  ) {
    this.simulation = createSimulation({ count, seed, aspect: view.aspect, shared: true });
    this.threads = new Threads(this.simulation, threads);
    this.history = new History(this.simulation.world);
    this.fittedAspect = view.aspect;
    this.inspector = new Inspector(view);
    document.addEventListener("visibilitychange", () => this.meter.restart());
  }

  /** Starts again in a new world, shaped like the window as it is now. */
  reset(count = this.simulation.arena.count): void {
    this.show(createSimulation({ count, seed: this.seed, aspect: this.view.aspect, shared: true }));
  }

  show(simulation: Simulation): void {
    this.inspector.close();
    this.simulation = simulation;
    this.threads.follow(simulation);
    this.history = new History(simulation.world);
    this.fittedAspect = this.view.aspect;
    this.openHand();
  }

  /** A small change of the window only zooms. A large one, such as turning a phone, resets. */
  refit(): void {
    const change = this.view.aspect / this.fittedAspect;
    if (change > 4 / 3 || change < 3 / 4) this.reset();
  }

  clear(): void {
    clearScene(this.simulation);
  }

  /** The loop drives the demo and not its world, which `reset` replaces. */
  step(): void {
    if (this.isRewinding) return;
    this.history.record();
    const start = performance.now();
    this.simulation.step();
    this.meter.countStep(performance.now() - start);
  }

  /** The pointer is not part of the past: what it was doing then must not go on now. */
  private openHand(): void {
    const { Hand, hand } = this.simulation;
    Hand.grip[hand] = Grip.open;
  }

  private draw(alpha: number, now: number): void {
    const { view, simulation } = this;
    // Once a frame, and not once a step, so that it works while paused.
    if (this.isRewinding && now >= this.nextRewind) {
      this.nextRewind = now + REWIND_MS;
      if (this.history.back()) this.openHand();
    }
    view.fit(simulation.arena);
    view.lag = this.isRewinding ? 0 : 1 - alpha;
    view.effects.showsCrosses = this.tool === "emitter";
    this.inspector.draw(simulation);
    view.render(simulation);

    this.statistics.count(simulation);
    const sample = this.meter.countFrame(now);
    if (sample !== undefined) this.statistics.plot(sample, simulation);
  }
}
