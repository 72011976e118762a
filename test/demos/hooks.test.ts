import { NONE } from "hookwork";
import { expect, test } from "vitest";
import { LAYOUTS, tokenToward } from "../../demos/hooks/page/layouts.js";
import { Game } from "../../demos/hooks/simulation/game.js";
import { hookOf, linksOf, STRUCTURES } from "../../demos/hooks/simulation/links.js";

const allLinks = ({ scene }) => STRUCTURES.map((structure) => linksOf(scene, structure));

function fullGame(seed: number) {
  const game = new Game(seed);
  while (game.canSpawn) game.spawn();
  return game;
}

test("the links drawn are those of a plain model, as tokens go one by one", () => {
  const game = fullGame(1);
  const { world, Token, tree } = game.scene;
  const arrivals = Array.from({ length: 36 }, (_, i) => i + 1);
  const cellOf = (e) => `${Math.floor(Token.x[e])} ${Math.floor(Token.y[e])}`;
  while (arrivals.length > 0) {
    const [inList, inGrid, inTree] = allLinks(game);
    expect(inList).toEqual(arrivals.slice(1).map((to, i) => ({ from: arrivals[i], to })));
    expect(inTree).toHaveLength(arrivals.length - 1);
    for (const { from, to } of inTree) {
      expect(Token.key[to] < Token.key[from] ? tree.left(from) : tree.right(from)).toBe(to);
    }
    for (const e of arrivals) {
      // A cell chains its newest member first.
      const mates = arrivals.filter((other) => cellOf(other) === cellOf(e));
      const [next = NONE, prev = NONE] = [-1, 1].map((step) => mates[mates.indexOf(e) + step]);
      expect(hookOf(game.scene, "grid", e)).toEqual({ prev, next });
      expect(inGrid.find(({ from }) => from === e)?.to ?? NONE).toBe(next);
    }
    game.destroy(arrivals.splice(11 % arrivals.length, 1)[0]);
    world.check();
  }
  expect(allLinks(game)).toEqual([[], [], []]);
});

test("undo brings back every link, through destroys, spawns and a reset", () => {
  const game = new Game(2);
  const destroyRoot = () => game.destroy(game.scene.tree.root());
  const moves = [destroyRoot, () => game.spawn(), destroyRoot, () => game.reset(), destroyRoot];
  const before = moves.map((move) => [allLinks(game), move()][0]);
  expect(before[4]).toEqual(before[0]);
  for (const links of before.reverse()) {
    expect(allLinks(game)).not.toEqual(links);
    game.undo();
    expect(allLinks(game)).toEqual(links);
  }
  expect(game.canUndo).toBe(false);
});

const WAYS = [-1, 1].flatMap((step) => [
  { x: step, y: 0 },
  { x: 0, y: step },
]);

test.each(STRUCTURES)("in the %s no tokens overlap, and the arrow keys reach all", (structure) => {
  for (let seed = 0; seed < 3; seed++) {
    for (const [width, height] of [
      [800, 170],
      [370, 520],
      [356, 190],
    ]) {
      const layout = LAYOUTS[structure](fullGame(seed).scene, { x: 0, y: 0, width, height });
      const places = [...layout.places.values()];
      const gaps = places.flatMap((a, i) =>
        places.slice(0, i).map((b) => Math.hypot(a.x - b.x, a.y - b.y)),
      );
      expect(Math.min(...gaps)).toBeGreaterThan(2 * layout.radius);
      const reached = new Set([1]);
      for (const e of reached) {
        for (const way of WAYS) reached.add(tokenToward(layout, layout.places.get(e), way) || e);
      }
      expect(reached.size).toBe(36);
    }
  }
});
