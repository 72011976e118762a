import { AvlTree, object, restore, snapshot } from "hookwork";
import { expect, test } from "vitest";
import { checkedWorld } from "../../../support/worlds.js";

type Route = { start: { x: number }; length?: number };

/** Three routes, in the order of a part that is nested in an object field. */
function routes(keyOf: (route: Route) => unknown, rank: (key: never) => number) {
  const world = checkedWorld();
  const Path = world.component("Path", {
    route: object((): Route => ({ start: { x: 0 } }), { copy: (route) => structuredClone(route) }),
  });
  const tree = new AvlTree(world, "tree", {
    key: (e) => keyOf(Path.route[e]),
    reads: [Path],
    compare: (a, b) => rank(a) - rank(b),
  });
  for (const x of [1, 2, 3]) world.spawn([Path, { route: { start: { x } } }], tree);
  return { world, Path, tree };
}

const startOf = ({ start }: Route) => start.x;

test("a key that shares a part with an object field is rewound although that part was edited", () => {
  const { world, Path, tree } = routes((route) => route, startOf);
  const saved = snapshot(world);
  for (let i = 0; i < 2; i++) {
    tree.erase(1);
    Path.route[1].start.x = 9;
    tree.insert(1);
    restore(world, saved);
    expect([[...tree], tree.keyOf(1)]).toEqual([[1, 2, 3], { start: { x: 1 } }]);
  }
});

test.each([
  ["an array", ({ start }: Route) => [start.x], ([x]: number[]) => x, [1]],
  ["larger", (route: Route) => ({ ...route, length: 5 }), startOf, { start: { x: 1 }, length: 5 }],
])("a restore does not take an object field for a key that is %s", (_, keyOf, rank, key) => {
  const { world, tree } = routes(keyOf, rank);
  restore(world, snapshot(world));
  expect(tree.keyOf(1)).toEqual(key);
});
