import { checksum, diff, entity, f32, f64, List, NONE, object, resource, str, u8 } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../support/errors.js";
import { checkedWorld, spawnSome } from "../support/worlds.js";
import { expectSame } from "./replicas.js";

function setUp(options = {}) {
  const world = checkedWorld(options);
  const Data = world.component("Data", {
    ...{ x: f32, y: f64, level: u8, name: str, friend: entity },
    bag: object((): unknown => ({ coins: [1] })),
  });
  const Tag = world.component("Tag");
  const Match = resource(world, "Match", { score: u8 });
  const list = new List(world, "list");
  spawnSome(world, 3, Data, list);
  return { world, Data, Tag, Match, list };
}

type Game = ReturnType<typeof setUp>;

test("dead slots, capacity, unused definitions and transient data do not count", () => {
  const [a, b] = [setUp(), setUp({ capacity: 5000 })];
  b.world.component("Unused", { x: f32 });
  b.world.add(
    1,
    b.world.component("Sprite", { view: object(() => Math.sin) }, { transient: true }),
  );
  for (const e of spawnSome(b.world, 70, [b.Data, { x: 9, name: "ghost" }], b.list))
    b.world.destroy(e);
  b.world.destroy(3);
  b.world.spawn(b.Data, b.list);
  expectSame(a.world, b.world);
});

test("the order of definition, of fields and of an object's keys does not count", () => {
  const [a, b] = [checkedWorld(), checkedWorld()];
  a.spawn(a.component("A", { x: f32(1), o: object(() => ({ p: 1, q: 2 })) }), a.component("B"));
  b.spawn(b.component("B"), b.component("A", { o: object(() => ({ q: 2, p: 1 })), x: f32(1) }));
  expectSame(a, b);
});

test("every NaN is the same", () => {
  const [a, b] = [setUp(), setUp()];
  a.world.set(1, a.Data, { x: NaN, y: NaN });
  new Int32Array(b.Data.x.buffer)[1] = -1;
  new Int32Array(b.Data.y.buffer).fill(-1, 2, 4);
  expectSame(a.world, b.world);
});

const set = (values: object) => (game: Game) => game.world.set(2, game.Data, values);
const inData = (field: string, a: unknown, b: unknown) => ({
  kind: "component",
  name: "Data",
  entity: 2,
  field,
  a,
  b,
});

test.each<[string, (game: Game) => unknown, object]>([
  ["the sign of a zero", set({ x: -0 }), inData("x", 0, -0)],
  ["the last bit of a double", set({ y: 5e-324 }), inData("y", 0, 5e-324)],
  ["a byte", set({ level: 1 }), inData("level", 0, 1)],
  ["a string", set({ name: "b" }), inData("name", "", "b")],
  ["a reference", set({ friend: 3 }), inData("friend", NONE, 3)],
  ["an object", set({ bag: { coins: ["1"] } }), inData("bag", { coins: [1] }, { coins: ["1"] })],
  ["a tag", ({ world, Tag }) => world.add(3, Tag), { name: "Tag", entity: 3, a: false, b: true }],
  ["an entity", ({ world }) => world.destroy(2), { kind: "world", entity: 2, a: true, b: false }],
  ["a member", ({ list }) => list.erase(2), { kind: "container", name: "list", entity: 2 }],
  ["an order", ({ list }) => list.pushBack(2), { name: "list", field: undefined, a: 2, b: 3 }],
  ["a resource", ({ Match }) => Match.score++, { name: "Match", entity: NONE, field: "score" }],
  ["the clock", ({ world }) => world.step(0), { kind: "world", field: "tick", a: 0, b: 1 }],
  ["the random sequence", ({ world }) => world.random(), { kind: "world", field: "random0" }],
])("%s changes the checksum, and diff names it", (_, change, difference) => {
  const [a, b] = [setUp(), setUp()];
  change(b);
  expect(checksum(a.world)).not.toBe(checksum(b.world));
  expect(diff(a.world, b.world)).toMatchObject(difference);
});

test("diff names the lowest entity first, and components before containers", () => {
  const [a, b] = [setUp(), setUp()];
  b.list.reverse();
  b.world.random();
  b.world.set(3, b.Data, { x: 1 });
  b.world.add(2, b.Tag);
  expect(diff(a.world, b.world).message).toBe(
    'Entity 2 is in component "Tag" in the second world only.',
  );
  b.world.set(1, b.Data, { y: 0.5 });
  expect(diff(a.world, b.world).message).toBe(
    'In component "Data", y is 0 for entity 1 in the first world, and 0.5 in the second.',
  );
});

test("an object that is not plain data, or has a cycle, is named", () => {
  const { world, Data } = setUp();
  const cycle: unknown[] = [];
  cycle.push(cycle);
  for (const bag of [new Map(), cycle]) {
    world.set(1, Data, { bag });
    expectError(() => checksum(world), "NOT_SAVEABLE", "Data.bag");
  }
});

test("diff shows long texts from near where they part", () => {
  const [a, b] = ["north", "south"].map((end) => {
    const world = checkedWorld();
    world.spawn([world.component("Sign", { text: str }), { text: "far ".repeat(50) + end }]);
    return world;
  });
  expect(diff(a, b).message).toMatch(/"…(far ){5}north" .* "…(far ){5}south"/);
});
