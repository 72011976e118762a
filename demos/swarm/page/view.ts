import { NONE } from "hookwork";
import { Container, Graphics, Rectangle } from "pixi.js";
import type { Screen } from "../../shared/screen.js";
import { bearing, distance } from "../simulation/bodies.js";
import { HORIZON, type Scene } from "../simulation/scene.js";
import { createLayers, type Layers } from "./layers.js";

const TILE = 100;

function createFloor(): Graphics {
  const floor = new Graphics();
  const edge = HORIZON + TILE;
  for (let at = -edge; at <= edge; at += TILE) {
    floor.moveTo(at, -edge).lineTo(at, edge).moveTo(-edge, at).lineTo(edge, at);
  }
  return floor.stroke({ color: 0x15183a, pixelLine: true });
}

/** The camera, which keeps the ship in the middle. */
export class View {
  readonly layers: Layers;
  /** How far the picture jumps about, in pixels. It dies down by itself. */
  shake = 0;
  private readonly stage = new Container();
  private readonly floor = createFloor();
  private readonly queenArrow = new Graphics().poly([16, 0, -8, -13, -2, 0, -8, 13]).fill(0xff3d6e);
  private readonly viewport = new Rectangle();
  private readonly centre = { x: 0, y: 0 };
  private readonly calm = matchMedia("(prefers-reduced-motion: reduce)");
  /** From the middle of the screen to a corner, in the world's units. */
  private sight = 0.7 * HORIZON;
  private drawnAt = 0;

  constructor(
    private readonly screen: Screen,
    private readonly scene: Scene,
  ) {
    this.layers = createLayers(scene, this.viewport);
    this.stage.addChild(this.floor, ...this.layers.all.map(({ root }) => root), this.queenArrow);
  }

  draw(alpha: number, now: number): void {
    const { screen, stage, centre, viewport } = this;
    const { Run } = this.scene;
    const seconds = Math.max(now - this.drawnAt, 0) / 1000;
    this.drawnAt = now;
    this.shake *= Math.exp(-9 * seconds);
    // It pulls back as the swarm grows.
    const wanted = HORIZON * Math.min(0.66 + 0.04 * Run.wave, 0.98);
    this.sight = wanted + (this.sight - wanted) * Math.exp(-seconds);

    screen.fit();
    const zoom = Math.hypot(screen.width, screen.height) / (2 * this.sight);
    const shake = this.calm.matches ? 0 : this.shake;
    this.layers.ship.positionOf(Run.player, alpha, centre);
    viewport.width = screen.width / zoom;
    viewport.height = screen.height / zoom;
    viewport.x = centre.x - viewport.width / 2 + shake * Math.sin(0.09 * now);
    viewport.y = centre.y - viewport.height / 2 + shake * Math.cos(0.07 * now);
    stage.scale.set(zoom);
    stage.position.set(-viewport.x * zoom, -viewport.y * zoom);

    this.floor.position.set(centre.x - (centre.x % TILE), centre.y - (centre.y % TILE));
    this.pointAtQueen();
    for (const layer of this.layers.all) layer.update(alpha);
    screen.renderer.render(stage);
  }

  private pointAtQueen(): void {
    const { scene, queenArrow, centre } = this;
    const { player, boss } = scene.Run;
    queenArrow.visible = boss !== NONE && distance(scene, player, boss) > 450;
    if (!queenArrow.visible) return;
    const angle = (queenArrow.rotation = bearing(scene, player, boss));
    queenArrow.position.set(centre.x + 220 * Math.cos(angle), centre.y + 220 * Math.sin(angle));
  }
}
