import { NONE, type Entity } from "hookwork";
import { COLUMNS, ROWS, type Scene } from "./scene.js";

export const STRUCTURES = ["list", "grid", "tree"] as const;
export type Structure = (typeof STRUCTURES)[number];

/** To the next member, or down to a child. */
export interface Link {
  readonly from: Entity;
  readonly to: Entity;
}

/** The members of the cell that holds a point, in the order that the grid has chained them. */
export function chainAt({ grid }: Scene, x: number, y: number): Entity[] {
  const chain: Entity[] = [];
  grid.eachInCell(x, y, (e) => chain.push(e));
  return chain;
}

const linksAlong = (chain: Entity[]): Link[] =>
  chain.slice(1).map((to, i) => ({ from: chain[i], to }));

/** Every link of one structure, read from the container itself. The demo keeps none of its own. */
export function linksOf(scene: Scene, structure: Structure): Link[] {
  const { list, tree } = scene;
  switch (structure) {
    case "list":
      return linksAlong([...list]);
    case "grid":
      return Array.from({ length: COLUMNS * ROWS }, (_, cell) =>
        linksAlong(chainAt(scene, cell % COLUMNS, Math.floor(cell / COLUMNS))),
      ).flat();
    case "tree":
      return [...tree]
        .map((to) => ({ from: tree.parent(to), to }))
        .filter((link) => link.from !== NONE);
  }
}

/** One entity's links in one structure, by name. */
export function hookOf(scene: Scene, structure: Structure, e: Entity): Record<string, Entity> {
  const { Token, list, tree } = scene;
  switch (structure) {
    case "list":
      return { prev: list.prev(e), next: list.next(e) };
    case "grid": {
      const chain = chainAt(scene, Token.x[e], Token.y[e]);
      const at = chain.indexOf(e);
      return { prev: chain[at - 1] ?? NONE, next: chain[at + 1] ?? NONE };
    }
    case "tree":
      return { parent: tree.parent(e), left: tree.left(e), right: tree.right(e) };
  }
}
