import { Loop } from "hookwork";
import { Container } from "pixi.js";
import { element } from "../../shared/dom.js";
import { Profiler } from "../../shared/profiler.js";
import type { Screen } from "../../shared/screen.js";
import { Duel } from "../simulation/duel.js";
import type { Conditions } from "../simulation/link.js";
import { RATE } from "../simulation/scene.js";
import { ArenaView } from "./arena-view.js";
import { showAudit, showSide } from "./readouts.js";
import type { Seats } from "./seats.js";

export interface DemoOptions {
  readonly seed: number;
  readonly speed: number;
  readonly conditions: Conditions;
  /** Without them, bots play both sides. */
  readonly seats?: Seats;
}

/** A duel on the page, from its first tick until another takes its place. */
export class Demo {
  readonly duel: Duel;
  readonly loop: Loop;
  private readonly stage = new Container();
  private readonly views: ArenaView[];
  private readonly profiler: Profiler;

  constructor(
    private readonly screen: Screen,
    { seed, speed, conditions, seats }: DemoOptions,
    previous?: Demo,
  ) {
    previous?.close();
    this.duel = new Duel(seed, conditions);
    const { sides } = this.duel;
    if (seats !== undefined) for (const side of sides) side.readInput = () => seats.read(side);
    this.views = sides.map(
      (side) => new ArenaView(side, element(`arena-${side.player}`, HTMLElement)),
    );
    this.stage.addChild(...this.views.map((view) => view.root));
    const { world } = sides[0].scene;
    this.profiler =
      previous?.profiler.moveTo(world) ?? new Profiler(world, { corner: "top-right" });
    this.loop = new Loop(this.duel, {
      rate: RATE,
      maxSteps: 5 * speed,
      draw: (alpha) => this.draw(alpha),
    });
    this.loop.timeScale = speed;
    this.loop.start();
  }

  private close(): void {
    this.loop.stop();
    for (const view of this.views) view.close();
    this.stage.destroy();
  }

  private draw(alpha: number): void {
    const { screen, duel } = this;
    this.profiler.draw.begin();
    screen.fit();
    const canvas = screen.host.getBoundingClientRect();
    for (const view of this.views) view.draw(alpha, canvas);
    screen.renderer.render(this.stage);
    this.profiler.draw.end();
    for (const side of duel.sides) showSide(side);
    showAudit(duel);
  }
}
