import type { Graphics } from "pixi.js";
import type { Box, Point } from "./layouts.js";

const GOLD = 0xffc46b;

export const INKS = {
  plain: { color: 0x666ca8, width: 1.5 },
  lit: { color: 0xffffff, width: 2.5 },
  fresh: { color: GOLD, width: 3 },
};

export type Ink = (typeof INKS)[keyof typeof INKS];

/** An arrow from the edge of one token to the edge of another. */
export function drawLink(pen: Graphics, from: Point, to: Point, radius: number, ink: Ink): void {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length < 2 * radius + 2) return;
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const head = Math.min(0.36 * radius + ink.width, length - 2 * radius - 1);
  const [tipX, tipY] = [to.x - dx * (radius + 1), to.y - dy * (radius + 1)];
  const [neckX, neckY] = [tipX - dx * head, tipY - dy * head];
  const [wingX, wingY] = [0.55 * head * dy, -0.55 * head * dx];
  if (ink === INKS.fresh) {
    pen.moveTo(from.x, from.y).lineTo(to.x, to.y);
    pen.stroke({ color: GOLD, width: 0.9 * radius, alpha: 0.16 });
  }
  pen.moveTo(from.x, from.y).lineTo(neckX, neckY).stroke(ink);
  pen
    .poly([tipX, tipY, neckX + wingX, neckY + wingY, neckX - wingX, neckY - wingY])
    .fill(ink.color);
}

export function drawCell(pen: Graphics, { x, y, width, height }: Box, isLit: boolean): void {
  pen.roundRect(x + 2, y + 2, width - 4, height - 4, 8);
  pen.fill({ color: 0x8f96ff, alpha: isLit ? 0.2 : 0.07 });
}

/** The ring that spreads from a destroyed token, as `age` goes from 0 to 1. */
export function drawBurst(pen: Graphics, { x, y }: Point, radius: number, age: number): void {
  pen.circle(x, y, radius * (1 + 1.4 * Math.sqrt(age)));
  pen.stroke({ color: GOLD, width: 3 * (1 - age), alpha: 1 - age });
}

/** Joins the pictures of one entity with dotted arcs, in a ring without its longest side. */
export function drawThreads(pen: Graphics, places: readonly Point[]): void {
  const sides = places.map((from, i) => {
    const to = places[(i + 1) % places.length];
    return { from, to, length: Math.hypot(to.x - from.x, to.y - from.y) };
  });
  sides.sort((a, b) => b.length - a.length);
  for (const { from, to } of sides.slice(1)) drawThread(pen, from, to);
}

function drawThread(pen: Graphics, from: Point, to: Point): void {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const dots = Math.round(Math.hypot(dx, dy) / 8);
  for (let i = 1; i < dots; i++) {
    const along = i / dots;
    const bow = 0.3 * along * (1 - along);
    pen.circle(from.x + dx * along + dy * bow, from.y + dy * along - dx * bow, 1.2);
  }
  pen.fill({ color: 0xffffff, alpha: 0.55 });
}
