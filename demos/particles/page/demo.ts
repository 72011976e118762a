import { Loop } from "hookwork";
import { formatNumber } from "../settings.js";
import { clearScene } from "../simulation/emitters.js";
import { History } from "../simulation/history.js";
import { createSimulation, STEPS_PER_SECOND, type Simulation } from "../simulation/index.js";
import { Grip } from "../simulation/tools.js";
import { element, setText } from "../../shared/dom.js";
import { Profiler } from "../../shared/profiler.js";
import type { Screen } from "../../shared/screen.js";
import { Inspector } from "./inspector.js";
import { Threads } from "./threads.js";
import { View } from "./view.js";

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
  readonly view: View;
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
  private profiler: Profiler;
  private readonly census = element("census", HTMLElement);

  constructor(
    private readonly screen: Screen,
    count: number,
    private readonly seed: number,
    threads: number,
  ) {
    this.simulation = createSimulation({ count, seed, aspect: this.aspect, shared: true });
    this.threads = new Threads(this.simulation, threads);
    this.history = new History(this.simulation.world);
    this.fittedAspect = this.aspect;
    this.view = new View(screen, this.simulation);
    this.inspector = new Inspector(this.view);
    this.profiler = new Profiler(this.simulation.world, {
      parent: screen.host,
      corner: "top-right",
    });
  }

  /** The shape of arena that fills the screen, within reason. */
  private get aspect(): number {
    const { clientWidth, clientHeight } = this.screen.host;
    return Math.min(Math.max(clientWidth / Math.max(clientHeight, 1), 0.4), 4);
  }

  /** Starts again in a new world, shaped like the window as it is now. */
  reset(count = this.simulation.arena.count): void {
    this.show(createSimulation({ count, seed: this.seed, aspect: this.aspect, shared: true }));
  }

  show(simulation: Simulation): void {
    this.inspector.close();
    this.simulation = simulation;
    this.view.show(simulation);
    this.profiler = this.profiler.moveTo(simulation.world);
    this.threads.follow(simulation);
    this.history = new History(simulation.world);
    this.fittedAspect = this.aspect;
    this.openHand();
  }

  /** A small change of the window only zooms. A large one, such as turning a phone, resets. */
  refit(): void {
    const change = this.aspect / this.fittedAspect;
    if (change > 4 / 3 || change < 3 / 4) this.reset();
  }

  clear(): void {
    clearScene(this.simulation);
  }

  /** The loop drives the demo and not its world, which `reset` replaces. */
  step(): void {
    if (this.isRewinding) return;
    this.history.record();
    this.simulation.step();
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
    this.profiler.draw.begin();
    view.fit();
    view.alpha = alpha;
    view.showsCrosses = this.tool === "emitter";
    this.inspector.draw(simulation);
    view.render();
    this.profiler.draw.end();

    const { active, sleeping } = simulation;
    const census = `${formatNumber(active.size)} active · ${formatNumber(sleeping.size)} sleeping`;
    setText(this.census, census);
  }
}
