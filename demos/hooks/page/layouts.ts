import { NONE, type Entity } from "hookwork";
import type { Structure } from "../simulation/links.js";
import { COLUMNS, MOST_TOKENS, ROWS, type Scene } from "../simulation/scene.js";

/** Everything here is in CSS pixels. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Place extends Point {
  /** The row that the left and right keys find it in. */
  readonly row: number;
}

/** Where one structure's tokens belong, and how large they may be. */
export interface Layout {
  readonly radius: number;
  readonly places: ReadonlyMap<Entity, Place>;
  readonly cells: readonly Box[];
}

const LARGEST_RADIUS = 22;

/** Rows that turn back at each end, so that every link is short. */
function layOutList({ list }: Scene, { x, y, width, height }: Box): Layout {
  const rows = width > 3.6 * height ? 3 : 4;
  const columns = Math.ceil(MOST_TOKENS / rows);
  const [across, down] = [width / columns, height / rows];
  const places = [...list].map((e, i) => {
    const row = Math.floor(i / columns);
    const column = row % 2 === 0 ? i % columns : columns - 1 - (i % columns);
    return [e, { x: x + (column + 0.5) * across, y: y + (row + 0.5) * down, row }] as const;
  });
  const radius = Math.min(LARGEST_RADIUS, 0.28 * across, 0.32 * down);
  return { radius, places: new Map(places), cells: [] };
}

/** The field itself, on its side if the box is tall. */
function layOutGrid({ Token, grid }: Scene, { x, y, width, height }: Box): Layout {
  const isTall = height > width;
  const [columns, rows] = isTall ? [ROWS, COLUMNS] : [COLUMNS, ROWS];
  const [xs, ys] = isTall ? [Token.y, Token.x] : [Token.x, Token.y];
  const [across, down] = [width / columns, height / rows];
  const cells = Array.from({ length: columns * rows }, (_, i) => ({
    x: x + (i % columns) * across,
    y: y + Math.floor(i / columns) * down,
    width: across,
    height: down,
  }));
  const places = [...grid].map(
    (e) => [e, { x: x + xs[e] * across, y: y + ys[e] * down, row: Math.floor(ys[e]) }] as const,
  );
  const radius = Math.min(LARGEST_RADIUS, 0.15 * Math.min(across, down));
  return { radius, places: new Map(places), cells };
}

/** Keys ascend from left to right, and each level has a row. */
function layOutTree({ tree }: Scene, { x, y, width, height }: Box): Layout {
  const depthOf = (e: Entity): number => (e === NONE ? -1 : 1 + depthOf(tree.parent(e)));
  const across = width / (Math.max(tree.size, 20) + 1);
  const down = height / Math.max(tree.height(), 5);
  const left = x + (width - (tree.size - 1) * across) / 2;
  const places = [...tree].map(
    (e, i) => [e, { x: left + i * across, y: y + (depthOf(e) + 0.5) * down, row: 0 }] as const,
  );
  const radius = Math.min(LARGEST_RADIUS, 0.88 * across, 0.34 * down);
  return { radius, places: new Map(places), cells: [] };
}

export const LAYOUTS: Record<Structure, (scene: Scene, box: Box) => Layout> = {
  list: layOutList,
  grid: layOutGrid,
  tree: layOutTree,
};

/** The token with the lowest finite `cost`, or `NONE`. */
export function cheapest({ places }: Layout, cost: (place: Point, e: Entity) => number): Entity {
  let [best, lowest] = [NONE, Infinity];
  for (const [e, place] of places) {
    const price = cost(place, e);
    if (price < lowest) [best, lowest] = [e, price];
  }
  return best;
}

/** Where an arrow key leads: sideways in reading order, which misses none, and else to the nearest. */
export function tokenToward(layout: Layout, from: Place, way: Point): Entity {
  if (way.x !== 0) {
    const order = [...layout.places].sort(([, a], [, b]) => a.row - b.row || a.x - b.x);
    const at = order.findIndex(([, place]) => place === from);
    return order[(at + way.x + order.length) % order.length][0];
  }
  return cheapest(layout, ({ x, y }) => {
    const ahead = (y - from.y) * way.y;
    return ahead > 1 ? ahead + Math.abs(x - from.x) : Infinity;
  });
}
