import { Loop, NONE, onRestore, type Entity } from "hookwork";
import { Container, Graphics } from "pixi.js";
import { Profiler } from "../../shared/profiler.js";
import type { Screen } from "../../shared/screen.js";
import { glowTexture } from "../../shared/textures.js";
import type { Game } from "../simulation/game.js";
import { STRUCTURES } from "../simulation/links.js";
import { showChoices, showHooks, showOutcome } from "./captions.js";
import { Panel } from "./panel.js";
import { drawThreads } from "./pen.js";

/** Joins the game to its three pictures. */
export class Demo {
  readonly panels: readonly Panel[];
  readonly loop: Loop;
  /** The entity that is picked out in all three, or `NONE`. */
  lit: Entity = NONE;
  /** Whether anything moved in the latest step. A picture at rest is not drawn again. */
  isMoving = true;
  private needsDrawing = true;
  private hasWorldChanged = false;
  private readonly threads = new Graphics();
  private readonly stage: Container = new Container({ children: [this.threads] });
  private readonly profiler: Profiler;

  constructor(
    readonly game: Game,
    readonly screen: Screen,
  ) {
    const { world, Token } = game.scene;
    const glow = glowTexture();
    this.panels = STRUCTURES.map((structure) => new Panel(game.scene, structure, glow));
    this.stage.addChild(...this.panels.map((panel) => panel.root));
    this.profiler = new Profiler(world, { corner: "bottom-right" });
    this.loop = new Loop(world, { draw: (alpha) => this.draw(alpha) });
    world.system("glide", (dt) => {
      this.isMoving = false;
      for (const panel of this.panels) if (panel.advance(dt)) this.isMoving = true;
      this.needsDrawing ||= this.isMoving;
    });
    // The pictures follow the world whoever changes it: the player, the overlay or the console.
    const notice = (): boolean => (this.hasWorldChanged = true);
    for (const structure of STRUCTURES) {
      world.onAdd(game.scene[structure], notice);
      world.onRemove(game.scene[structure], notice);
    }
    world.onChange(Token, notice);
    onRestore(world, notice);
    this.arrange();
    showChoices(game);
  }

  light(e: Entity): void {
    if (e === this.lit) return;
    this.lit = e;
    for (const panel of this.panels) panel.lit = e;
    this.needsDrawing = this.isMoving = true;
    showHooks(this.game.scene, e);
  }

  destroy(e: Entity): void {
    if (e === NONE) return;
    const key = this.game.scene.Token.key[e];
    this.game.destroy(e);
    this.report("world.destroy(e)", `${key} is gone from all three.`);
  }

  spawn(): void {
    if (!this.game.canSpawn) return;
    const e = this.game.spawn();
    const key = this.game.scene.Token.key[e];
    this.report("world.spawn(Token, list, grid, tree)", `${key} joined all three.`);
    this.light(e);
  }

  undo(): void {
    if (!this.game.canUndo) return;
    this.game.undo();
    this.report("restore(world, snapshot)", "All three are as they were.");
  }

  reset(): void {
    this.game.reset();
    this.report("restore(world, start)", "All three are as they began.");
  }

  /** Call when the panels may have moved, or changed in size. */
  arrange(): void {
    for (const panel of this.panels) panel.arrange();
    this.needsDrawing = this.isMoving = true;
  }

  private refresh(): void {
    this.hasWorldChanged = false;
    this.light(NONE);
    for (const panel of this.panels) panel.trace();
    this.arrange();
    showChoices(this.game);
  }

  private report(call: string, outcome: string): void {
    this.refresh();
    showOutcome(call, outcome, this.panels);
  }

  private draw(alpha: number): void {
    if (this.hasWorldChanged) this.refresh();
    const { screen, panels, threads, lit } = this;
    if (!this.needsDrawing && screen.renderer.resolution === devicePixelRatio) return;
    this.needsDrawing = this.isMoving;
    this.profiler.draw.begin();
    screen.fit();
    for (const panel of panels) panel.draw(alpha);
    threads.clear();
    if (lit !== NONE) {
      const places = panels.map(({ layer }) => layer.positionOf(lit, alpha));
      drawThreads(threads, places);
    }
    screen.renderer.render(this.stage);
    this.profiler.draw.end();
  }
}
