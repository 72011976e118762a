import { Color, Container, Graphics, Sprite, Text, type Texture } from "pixi.js";
import { HIGHEST_KEY } from "../simulation/spawn.js";

/** The radius that a token is drawn with, before it is scaled. */
export const UNIT = 16;

/** From green to pink as keys rise, which leaves gold for new links. */
const colourOf = (key: number): Color =>
  new Color({ h: 150 + (195 * key) / HIGHEST_KEY, s: 85, l: 74 });

/** A disc with an entity's key on it. */
export class TokenView extends Container {
  private key = NaN;
  private readonly glow: Sprite;
  private readonly disc = new Graphics().circle(0, 0, UNIT).fill("#fff");
  private readonly ring = new Graphics().circle(0, 0, UNIT).stroke({ color: "#fff", width: 3 });
  private readonly digits: Text;

  constructor(texture: Texture) {
    super();
    this.glow = new Sprite({ texture, anchor: 0.5, width: 7 * UNIT, height: 7 * UNIT });
    this.digits = new Text({
      anchor: 0.5,
      resolution: 1.5 * devicePixelRatio,
      style: {
        fontFamily: ["Inter", "system-ui", "sans-serif"],
        fontSize: UNIT,
        fontWeight: "700",
        fill: "#0a0b22",
      },
    });
    this.addChild(this.glow, this.disc, this.ring, this.digits);
  }

  show(key: number): void {
    if (key === this.key) return;
    this.digits.text = this.key = key;
    this.glow.tint = this.disc.tint = colourOf(key);
  }

  light(isLit: boolean): void {
    this.glow.visible = this.ring.visible = isLit;
  }
}
