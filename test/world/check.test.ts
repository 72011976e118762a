import { entity, f32, List, Relation, SpatialHash, Treap, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { DYING } from "../../src/world/entities/entities.js";
import { internalsOf } from "../../src/base/internals.js";
import { coreOf } from "../../src/world/world.js";
import { expectError } from "../support/errors.js";

/** Entities 1 to 4 are in everything, and 5 is dead. */
function setUp() {
  const world = new World({ capacity: 8 });
  const Body = world.component("Body", { x: f32, y: f32, target: entity });
  const order = { sign: 1 };
  const scene = {
    world,
    Body,
    order,
    list: new List(world, "list"),
    grid: new SpatialHash(world, "grid", { position: [Body.x, Body.y], cellSize: 1, where: [] }),
    treap: new Treap(world, "treap", {
      key: Body.x,
      priority: Body.x,
      compare: (a, b) => order.sign * (a - b),
      where: [],
    }),
    holds: new Relation(world, "holds"),
    query: world.query(Body),
  };
  for (let x = 1; x <= 5; x++) world.spawn([Body, { x }], scene.list);
  world.destroy(5);
  for (const e of [2, 3]) scene.holds.link(e, 1);
  world.check();
  return scene;
}

function expectCaught(corrupt, mention: string) {
  const scene = setUp();
  corrupt(scene);
  expectError(() => scene.world.check(), "BROKEN_INVARIANT", mention);
}

describe("check reports misuse:", () => {
  test("a direct write to an entity column", () => {
    expectCaught(({ Body }) => (Body.target[2] = 1), "Body.target");
  });

  test("a comparator that changes its mind, naming two members", () => {
    const { treap, order } = setUp();
    order.sign = -1;
    expectError(() => treap.check(), "BROKEN_INVARIANT", '"treap"', "entities 1 and 2");
  });

  test("a dead entity that an unchecked container took on trust", () => {
    expectCaught(
      ({ world }) => new List(world, "fast", { mode: "unchecked" }).insert(5),
      "dead entity 5",
    );
  });
});

test("check passes after a direct write to a key, which is no corruption", () => {
  const { world, Body } = setUp();
  Body.x.fill(NaN);
  expect(() => world.check()).not.toThrow();
});

// Nothing public does such damage, so these reach inside.
const inside = (container) => internalsOf(container).structure;
const listsOf = (relation) => internalsOf(relation).clause.storage.structure.lists;

test.each([
  [
    "a number that is both alive and free",
    "number 1",
    ({ world }) => coreOf(world).entities.free.add(1),
  ],
  [
    "an entity that the world forgot",
    "lost entity 1",
    ({ world }) => coreOf(world).living.delete(1),
  ],
  [
    "an entity that is half destroyed",
    "entity 1",
    ({ world }) => (coreOf(world).entities.states[1] |= DYING),
  ],
  ["a wrong size", '"Body"', ({ Body }) => internalsOf(Body).clause.count++],
  [
    "a membership bit that was lost",
    "entity 1",
    ({ Body }) => (internalsOf(Body).clause.bits[0] ^= 2),
  ],
  ["a query that missed a change", "query", ({ query }) => internalsOf(query).matches.delete(1)],
  [
    "a member without its key's component",
    "should have left",
    ({ Body }) => internalsOf(Body).clause.delete(4),
  ],
  ["a list that lost a member", '"list"', ({ list }) => inside(list).unlink(2)],
  ["a list that holds a non-member", '"list"', ({ list }) => inside(list).link(5)],
  ["a wrong backward link", "entity 2", ({ list }) => (inside(list).links[5] = 4)],
  ["a point outside its cell", "wrong cell", ({ grid }) => inside(grid).doubles.fill(9, 6, 8)],
  ["a point in no cell", "missing from its cell", ({ grid }) => inside(grid).cells.remove(1)],
  [
    "a chain with a non-member",
    "chained wrongly",
    ({ grid }) => inside(grid).cells.put(5, 0, 0, 0, 1),
  ],
  [
    "a treap with the wrong top",
    "out of balance",
    ({ treap }) => (inside(treap).priorities.heapKeys[2] = 9),
  ],
  ["a target's wrong count", '"holds"', ({ holds }) => listsOf(holds).counts[1]++],
  ["a member in no target's list", '"holds"', ({ holds }) => (listsOf(holds).owners[4] = 1)],
  ["a member without a target", '"holds"', ({ holds }) => internalsOf(holds).clause.add(4)],
])("check reports %s", (_, mention, corrupt) => expectCaught(corrupt, mention));
