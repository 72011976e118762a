import { Container, Graphics, Sprite, type Texture } from "pixi.js";
import { glowTexture } from "../../shared/textures.js";
import { PARRY_RADIUS } from "../simulation/collide.js";
import { HEIGHT, WIDTH } from "../simulation/scene.js";
import { HULL } from "../simulation/ships.js";

export const NAMES = ["Cyan", "Coral"];
/** By player, and then `STONE` and `GOLD`. */
export const COLOURS = [0x4fdcff, 0xff7a8a, 0x9a9ec7, 0xffc46b];
export const ROCK_RADIUS = 24;

const DART = [13, 0, -9, 9, -5, 0, -9, -9];

let glow: Texture | undefined;
export const sharedGlow = (): Texture => (glow ??= glowTexture());

function halo(tint: number, size: number): Sprite {
  const texture = sharedGlow();
  return new Sprite({ texture, tint, anchor: 0.5, width: size, height: size, alpha: 0.4 });
}

export function drawFloor(cellSize: number): Graphics {
  const floor = new Graphics().rect(0, 0, WIDTH, HEIGHT).fill(0x0d0f2b);
  for (let x = cellSize; x < WIDTH; x += cellSize) floor.moveTo(x, 0).lineTo(x, HEIGHT);
  for (let y = cellSize; y < HEIGHT; y += cellSize) floor.moveTo(0, y).lineTo(WIDTH, y);
  return floor.stroke({ color: 0x191c42, pixelLine: true });
}

/** A crag whose outline follows from a number. */
export function drawRock(variety: number): Graphics {
  const corners: number[] = [];
  for (let i = 0; i < 9; i++) {
    const reach = ROCK_RADIUS * (1 + 0.1 * Math.sin(variety + 5 * i * i));
    corners.push(reach * Math.cos(0.7 * i), reach * Math.sin(0.7 * i));
  }
  const rock = new Graphics().poly(corners).fill(0x2a2e58).stroke({ color: 0x7b80b8, width: 1.5 });
  return rock.circle(7, -6, 5).circle(-8, 5, 3.5).circle(4, 11, 2).fill(0x1e2146);
}

export function drawPrize(): Container {
  const badge = new Graphics().circle(0, 0, 9);
  for (const x of [-4, 0, 4]) badge.moveTo(x / 3, 5).lineTo(x, -5);
  badge.stroke({ color: COLOURS[3], width: 1.5 });
  return new Container({ children: [halo(COLOURS[3], 50), badge] });
}

export const drawGhost = (): Graphics =>
  new Graphics().poly(DART).fill({ color: 0xffffff, alpha: 0.15 }).stroke(0xffffff);

/** A dart that turns, in a ring that shows its dash, over a pip for each hit that it can take. */
export class ShipView extends Container {
  readonly dart: Graphics;
  readonly ring: Graphics;
  readonly shield: Graphics;
  readonly pips: Graphics[] = [];

  constructor(color: number) {
    super();
    this.dart = new Graphics().poly(DART).fill(color).stroke({ color: 0xffffff, join: "round" });
    this.ring = new Graphics().circle(0, 0, 16).stroke({ color, alpha: 0.7 });
    this.shield = new Graphics().circle(0, 0, PARRY_RADIUS).fill({ color, alpha: 0.3 });
    this.shield.stroke({ color: 0xffffff, width: 2 });
    for (let i = 0; i < HULL; i++) {
      this.pips.push(new Graphics().rect(6 * i - 3 * HULL + 0.5, 20, 5, 3).fill(color));
    }
    this.addChild(halo(color, 64), this.shield, this.ring, this.dart, ...this.pips);
  }
}
