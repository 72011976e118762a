import { Color, Container, Graphics, Sprite, Text, type Texture } from "pixi.js";
import { HIGHEST_KEY } from "../simulation/spawn.js";

/** The radius that a token is drawn with, before it is scaled. */
export const UNIT = 16;

/** From green to pink as keys rise, which leaves gold for new links. */
const colourOf = (key: number): Color =>
  new Color({ h: 150 + (195 * key) / HIGHEST_KEY, s: 85, l: 74 });

/** A disc with an entity's key on it. */
export class TokenView extends Container {
  private readonly halo: Container;

  constructor(key: number, glow: Texture) {
    super();
    const tint = colourOf(key);
    const light = new Sprite({ texture: glow, anchor: 0.5, tint, width: 6 * UNIT, height: 6 * UNIT });
    const ring = new Graphics().circle(0, 0, UNIT + 3).stroke({ color: "#fff", width: 2 });
    this.halo = new Container({ children: [light, ring], visible: false });
    const label = new Text({
      text: key,
      anchor: 0.5,
      resolution: 1.5 * devicePixelRatio,
      style: {
        fontFamily: ["Inter", "system-ui", "sans-serif"],
        fontSize: UNIT,
        fontWeight: "700",
        fill: "#0a0b22",
      },
    });
    this.addChild(this.halo, new Graphics().circle(0, 0, UNIT).fill(tint), label);
  }

  light(isLit: boolean): void {
    this.halo.visible = isLit;
  }
}
