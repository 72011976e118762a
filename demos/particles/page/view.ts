import type { Entity } from "hookwork";
import { Container, Graphics, Sprite, WebGLRenderer, type PointData } from "pixi.js";
import type { Arena } from "../simulation/arena.js";
import type { Scene } from "../simulation/scene.js";
import { Effects } from "./effects.js";
import { Sand } from "./sand.js";
import { skyTexture } from "../../shared/textures.js";

/** The canvas, and the camera that fits an arena into it. */
export class View {
  readonly sand = new Sand();
  readonly effects = new Effects();
  /** Lines drawn over the sand, in CSS pixels. Cleared after each frame. */
  readonly overlay = new Graphics();
  /** How far behind the last step to draw, in steps. It keeps fast displays smooth. */
  lag = 0;
  private readonly sky = new Sprite(skyTexture());
  private readonly camera = new Container({
    children: [this.sky, this.sand.container, this.effects.container],
  });
  private readonly root = new Container({ children: [this.camera, this.overlay] });

  private size = "";

  private constructor(
    private readonly renderer: WebGLRenderer,
    private readonly host: HTMLElement,
  ) {
    host.prepend(renderer.canvas);
  }

  static async create(host: HTMLElement): Promise<View> {
    const renderer = new WebGLRenderer();
    await renderer.init({ background: "#07081a", autoDensity: true });
    return new View(renderer, host);
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.canvas;
  }

  /** The shape of arena that fills the canvas, within reason. */
  get aspect(): number {
    const { clientWidth, clientHeight } = this.host;
    return Math.min(Math.max(clientWidth / Math.max(clientHeight, 1), 0.4), 4);
  }

  /** CSS pixels to a grain's diameter. */
  get zoom(): number {
    return this.camera.scale.x;
  }

  toArena(point: PointData): PointData {
    return this.camera.toLocal(point);
  }

  /** Where an entity is drawn on the canvas. */
  placeOf({ world, Position, Velocity }: Scene, entity: Entity): PointData {
    const lag = world.has(entity, Velocity) ? this.lag : 0;
    return this.camera.toGlobal({
      x: Position.x[entity] - Velocity.x[entity] * lag,
      y: Position.y[entity] - Velocity.y[entity] * lag,
    });
  }

  /** Follows the window's size and pixel ratio, either of which may change in any frame. */
  fit(arena: Arena): void {
    const { renderer, camera } = this;
    const width = Math.max(this.host.clientWidth, 1);
    const height = Math.max(this.host.clientHeight, 1);
    const size = `${width} ${height} ${devicePixelRatio}`;
    if (size !== this.size) renderer.resize(width, height, devicePixelRatio);
    this.size = size;
    const zoom = Math.min(width / arena.width, height / arena.height);
    camera.scale.set(zoom, -zoom);
    camera.position.set((width - zoom * arena.width) / 2, height);
    this.sky.setSize(arena.width, height / zoom);
  }

  render(scene: Scene): void {
    this.sand.draw(scene, this.lag);
    this.effects.draw(scene);
    this.renderer.render(this.root);
    this.overlay.clear();
  }
}
