import type { Entity } from "hookwork";
import type { Layer } from "hookwork/pixi";
import { Container, Graphics, Sprite, type PointData } from "pixi.js";
import type { Scene } from "../simulation/scene.js";
import type { Screen } from "../../shared/screen.js";
import { skyTexture } from "../../shared/textures.js";
import { Art } from "./art.js";
import { createEmitters } from "./emitters.js";
import { createPuffs } from "./puffs.js";
import { createSand, type Sand } from "./sand.js";

/** The layers that draw a scene, and the camera that fits its arena into the screen. */
export class View {
  sand: Sand;
  /** Lines drawn over the sand, in CSS pixels. Cleared after each frame. */
  readonly marks = new Graphics();
  /** How far through the last step to draw. It keeps fast displays smooth. */
  alpha = 1;
  /** Whether each emitter shows a cross, because a click would remove it. */
  showsCrosses = false;
  private layers: Layer[] = [];
  private readonly art = new Art();
  private readonly sky = new Sprite(skyTexture());
  private readonly camera = new Container<Container>({ children: [this.sky] });
  private readonly root = new Container({ children: [this.camera, this.marks] });

  constructor(
    private readonly screen: Screen,
    private scene: Scene,
  ) {
    this.sand = this.addLayers();
  }

  get canvas(): HTMLCanvasElement {
    return this.screen.renderer.canvas;
  }

  /** CSS pixels to a grain's diameter. */
  get zoom(): number {
    return this.camera.scale.x;
  }

  /** A layer belongs to one world, so another scene gets new ones. */
  show(scene: Scene): void {
    for (const layer of this.layers) layer.close();
    this.scene = scene;
    this.sand = this.addLayers();
  }

  toArena(point: PointData): PointData {
    return this.camera.toLocal(point);
  }

  /** Where an entity is drawn on the canvas. */
  placeOf(entity: Entity): PointData {
    return this.camera.toGlobal(this.sand.beads.positionOf(entity, this.alpha));
  }

  fit(): void {
    const { screen, camera } = this;
    const { arena } = this.scene;
    screen.fit();
    const zoom = Math.min(screen.width / arena.width, screen.height / arena.height);
    camera.scale.set(zoom, -zoom);
    camera.position.set((screen.width - zoom * arena.width) / 2, screen.height);
    this.sky.setSize(arena.width, screen.height / zoom);
  }

  render(): void {
    for (const layer of this.layers) layer.update(this.alpha);
    this.screen.renderer.render(this.root);
    this.marks.clear();
  }

  private addLayers(): Sand {
    const { scene, art } = this;
    const sand = createSand(scene, art);
    const emitters = createEmitters(scene, art, () => this.showsCrosses);
    this.layers = [...Object.values(sand), ...createPuffs(scene, art), emitters];
    for (const layer of this.layers) this.camera.addChild(layer.root);
    return sand;
  }
}
