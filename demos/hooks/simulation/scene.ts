import { AvlTree, f32, List, SpatialHash, u8, World } from "hookwork";
import type { Component } from "hookwork";

/** The field, in cells of side 1. */
export const COLUMNS = 5;
export const ROWS = 3;
export const MOST_TOKENS = 36;

const TOKEN = { key: u8, x: f32, y: f32 };

export interface Scene {
  readonly world: World;
  readonly Token: Component<typeof TOKEN>;
  readonly list: List;
  readonly grid: SpatialHash;
  readonly tree: AvlTree;
}

/** One component and three containers. Each container gives every entity a hook for its links. */
export function createScene(seed: number): Scene {
  const world = new World({ capacity: MOST_TOKENS, seed });
  const Token = world.component("Token", TOKEN);
  return {
    world,
    Token,
    list: new List(world, "list"),
    grid: new SpatialHash(world, "grid", { position: [Token.x, Token.y], cellSize: 1 }),
    tree: new AvlTree(world, "tree", { key: Token.key, unique: true }),
  };
}
