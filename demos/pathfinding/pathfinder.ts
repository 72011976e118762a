import { entity, f64, Heap, Hook, List, NONE, World, type Entity } from "hookwork";

/** Rows of tiles. A digit from 1 to 9 is the cost of entering the tile; anything else is a wall. */
export type TileMap = readonly string[];
export type Point = readonly [x: number, y: number];

export interface Path {
  readonly cost: number;
  /** From the start to the goal, both included. */
  readonly points: Point[];
}

/** Returns a function that finds a cheapest path by A*, in steps up, down, left and right. */
export function createPathfinder(map: TileMap): (from: Point, to: Point) => Path | undefined {
  const width = map.reduce((widest, row) => Math.max(widest, row.length), 1);

  // Every tile is an entity. A new world numbers them from 1, so a position gives the number.
  const world = new World({ capacity: width * Math.max(map.length, 1) });
  const Tile = world.component("Tile", { cost: f64, spent: f64, estimate: f64, cameFrom: entity });
  const xOf = (tile: Entity): number => (tile - 1) % width;
  const yOf = (tile: Entity): number => Math.floor((tile - 1) / width);
  world.spawnMany(width * map.length, world.prefab(Tile), (tile) => {
    Tile.cost[tile] = Number(map[yOf(tile)][xOf(tile)]) || 0;
  });

  // One hook, so a tile is open, closed or unseen, and closing it takes it out of the heap.
  const state = new Hook(world, "state");
  const open = new Heap(world, "open", { hook: state, priority: Tile.estimate });
  const closed = new List(world, "closed", { hook: state });

  /** The tile at a position, or `NONE` for a wall or a place off the map. */
  function tileAt(x: number, y: number): Entity {
    const isOnMap = Number.isInteger(x) && Number.isInteger(y) && x >= 0 && x < width;
    const tile = y * width + x + 1;
    return isOnMap && Tile.cost[tile] > 0 ? tile : NONE;
  }

  /** Opens a tile, unless a way to it that is as cheap is known already. */
  function reach(tile: Entity, cameFrom: Entity, goal: Entity): void {
    if (tile === NONE) return;
    const spent = cameFrom === NONE ? 0 : Tile.spent[cameFrom] + Tile.cost[tile];
    if (state.isLinked(tile) && Tile.spent[tile] <= spent) return;
    // No step costs less than 1, so this never overestimates.
    const remaining = Math.abs(xOf(goal) - xOf(tile)) + Math.abs(yOf(goal) - yOf(tile));
    // If the tile is open already, `set` moves it up the heap and `insert` leaves it there.
    world.set(tile, Tile, { spent, estimate: spent + remaining, cameFrom });
    open.insert(tile);
  }

  function pathTo(goal: Entity): Path {
    const points: Point[] = [];
    for (let tile = goal; tile !== NONE; tile = Tile.cameFrom[tile]) {
      points.push([xOf(tile), yOf(tile)]);
    }
    return { cost: Tile.spent[goal], points: points.reverse() };
  }

  return (from, to) => {
    // These hold what the last search touched, so the rest of the map needs no reset.
    open.clear();
    closed.clear();
    const goal = tileAt(...to);
    if (goal === NONE) return undefined;
    reach(tileAt(...from), NONE, goal);
    for (let tile = open.top(); tile !== NONE; tile = open.top()) {
      if (tile === goal) return pathTo(goal);
      closed.pushBack(tile);
      const x = xOf(tile);
      const y = yOf(tile);
      reach(tileAt(x + 1, y), tile, goal);
      reach(tileAt(x - 1, y), tile, goal);
      reach(tileAt(x, y + 1), tile, goal);
      reach(tileAt(x, y - 1), tile, goal);
    }
    return undefined;
  };
}
