import { Loop, bool, enumeration, f64, resource } from "hookwork";
import { Profiler } from "../../shared/profiler.js";
import type { Screen } from "../../shared/screen.js";
import { Steering } from "../../shared/steering.js";
import { createAutopilot } from "../simulation/autopilot.js";
import { choose, createGame, startRun } from "../simulation/game.js";
import { STEPS_PER_SECOND, type CueName, type Scene } from "../simulation/scene.js";
import { Sound } from "./sound.js";
import { View } from "./view.js";

export type Settings = Record<"seed" | "wave" | "speed" | "bot", number>;

/** The wave that the autopilot plays behind the title. */
const TITLE_WAVE = 6;
const SHAKES: Partial<Record<CueName, number>> = { hurt: 14, boom: 10, beam: 2 };
const BEST_KEY = "hookwork-swarm-best";
const MENU = { mode: enumeration(["title", "playing", "paused"]), isMuted: bool, best: f64 };

/** Joins the game to the screen, the speakers and the player's hands. */
export class Demo {
  readonly scene: Scene;
  readonly view: View;
  readonly loop: Loop;
  /** The page's own state. As a resource, React follows it as it does the game. */
  readonly Menu;
  private readonly sound = new Sound();
  private readonly steering: Steering;
  private readonly autopilot: () => void;

  constructor(
    private readonly screen: Screen,
    private readonly settings: Settings,
  ) {
    const { world, cues } = (this.scene = createGame(settings.seed));
    this.Menu = resource(world, "Menu", MENU);
    this.view = new View(screen, this.scene);
    this.steering = new Steering(screen.renderer.canvas);
    this.autopilot = createAutopilot(this.scene);

    const heard = cues.reader("page");
    const react = ({ name }: { name: CueName }): void => this.react(name);
    const drawing = new Profiler(world, { corner: "bottom-right" }).draw;
    this.loop = new Loop(this, {
      rate: STEPS_PER_SECOND,
      maxSteps: 4 * settings.speed,
      draw: (alpha, now) => {
        drawing.begin();
        heard.each(react);
        this.view.draw(alpha, now);
        drawing.end();
      },
    });
    this.keepBest();
    startRun(this.scene, TITLE_WAVE);
  }

  /** The loop calls this. */
  step(dt: number): void {
    const { scene, steering, screen, Menu } = this;
    const { world, input, Run } = scene;
    const isTitle = Menu.mode === "title";
    if (isTitle && (Run.phase === "over" || Run.wave > TITLE_WAVE + 1)) startRun(scene, TITLE_WAVE);

    if (isTitle || this.settings.bot) {
      world.step(dt);
      this.autopilot();
      return;
    }

    steering.read(screen.width / 2, screen.height / 2);
    input.x = steering.x;
    input.y = steering.y;
    const wasOver = Run.phase === "over";
    world.step(dt);
    if (Run.phase === "choosing") this.loop.pause();
    if (Run.phase === "over" && !wasOver && this.settings.wave === 1) this.keepBest(Run.score);
  }

  start(): void {
    startRun(this.scene, this.settings.wave);
    this.loop.timeScale = this.settings.speed;
    this.sound.unlock();
    this.resume();
  }

  choose(index: number): void {
    choose(this.scene, index);
    if (this.scene.Run.phase === "playing") this.resume();
  }

  pause(): void {
    if (this.Menu.mode !== "playing" || this.scene.Run.phase !== "playing") return;
    this.Menu.mode = "paused";
    this.loop.pause();
  }

  resume(): void {
    this.Menu.mode = "playing";
    this.loop.resume();
  }

  toggleSound(): void {
    this.Menu.isMuted = !this.Menu.isMuted;
  }

  private react(cue: CueName): void {
    if (this.Menu.mode === "title") return;
    this.view.shake = Math.max(this.view.shake, SHAKES[cue] ?? 0);
    if (!this.Menu.isMuted) this.sound.play(cue);
  }

  private keepBest(score = 0): void {
    const { Menu } = this;
    Menu.best = Math.max(Menu.best, score);
    try {
      Menu.best = Math.max(Menu.best, Number(localStorage.getItem(BEST_KEY)) || 0);
      localStorage.setItem(BEST_KEY, String(Menu.best));
    } catch {
      // Where storage is refused, the best score lasts as long as the page.
    }
  }
}
