import { cos, NONE, sin, type Entity } from "hookwork";
import { COLUMNS, ROWS, type Scene } from "./scene.js";

export const HIGHEST_KEY = 99;
const KEYS = Array.from({ length: HIGHEST_KEY }, (_, i) => i + 1);

/** Three to a cell, in a triangle, so that no link runs behind a token. */
const SPOTS = Array.from({ length: 3 * COLUMNS * ROWS }, (_, i) => {
  const cell = Math.floor(i / 3);
  const angle = 0.9 * cell + (2 * Math.PI * i) / 3;
  return {
    x: (cell % COLUMNS) + 0.5 + 0.28 * cos(angle),
    y: Math.floor(cell / COLUMNS) + 0.5 + 0.28 * sin(angle),
  };
});

/** Spawns a token into all three containers, with a key and a spot that they say are free. */
export function spawnToken({ world, Token, list, grid, tree }: Scene): Entity {
  const pick = <Item>(items: Item[]): Item => items[Math.floor(world.random() * items.length)];
  const key = pick(KEYS.filter((key) => tree.find(key) === NONE));
  const spot = pick(
    SPOTS.filter(({ x, y }) => grid.nearest(x, y, 1, { within: 0.1 }).length === 0),
  );
  return world.spawn([Token, { key, ...spot }], list, grid, tree);
}
