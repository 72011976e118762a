import { DisplayLayer } from "hookwork/pixi";
import { Container, Sprite, type Texture } from "pixi.js";
import type { Arena } from "../simulation/arena.js";
import type { Scene } from "../simulation/scene.js";
import type { Art } from "./art.js";
import { BRIGHTEST, colourOf, PURE } from "./palette.js";

export const emitterRadius = (arena: Arena): number => 0.02 * arena.size;

const sprite = (texture: Texture, width: number, height = width, rotation = 0): Sprite =>
  new Sprite({ texture, anchor: 0.5, width, height, rotation });

/** A glowing ring, one unit wide, around a dot or a cross. */
class EmitterView extends Container {
  private readonly glow: Sprite;
  private readonly ring: Sprite;
  private readonly dot: Sprite;
  private readonly cross = new Container();
  private hue = -1;

  constructor({ glow, ring, bead }: Art) {
    super();
    this.glow = this.addChild(sprite(glow, 4));
    this.glow.blendMode = "add";
    this.glow.alpha = 0.55;
    this.ring = this.addChild(sprite(ring, 1));
    this.dot = this.addChild(sprite(bead, 0.3));
    for (const turn of [1, -1]) this.cross.addChild(sprite(bead, 0.55, 0.11, (turn * Math.PI) / 4));
    this.addChild(this.cross);
  }

  show(hue: number, isCrossed: boolean): void {
    this.dot.visible = !isCrossed;
    this.cross.visible = isCrossed;
    if (hue === this.hue) return;
    this.hue = hue;
    this.glow.tint = colourOf(hue, PURE);
    this.ring.tint = colourOf(hue, 26);
    this.dot.tint = this.cross.tint = colourOf(hue, BRIGHTEST);
  }
}

/** Emitters are few, and have several parts each, so they get display objects of their own. */
export function createEmitters(
  { world, arena, Position, Colour, emitters }: Scene,
  art: Art,
  showsCrosses: () => boolean,
): DisplayLayer<EmitterView> {
  return new DisplayLayer(world, emitters, {
    create: () => new EmitterView(art),
    position: [Position.x, Position.y],
    scale: 2 * emitterRadius(arena),
    paint: (view, e) => view.show(Colour.hue[e], showsCrosses()),
  });
}
