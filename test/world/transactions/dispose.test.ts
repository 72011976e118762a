import { object, Relation } from "hookwork";
import { expect, test, vi } from "vitest";
import { boom, expectBoom } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";

function setUp() {
  const world = checkedWorld();
  const dispose = vi.fn((e) => world.get(e, Sprite).image);
  const Sprite = world.component("Sprite", { image: object(() => "ship") }, { dispose });
  return { world, Sprite, dispose, e: world.spawn(Sprite) };
}

function destroyParent({ world, e }) {
  const parent = world.spawn();
  new Relation(world, "childOf", { onTargetDestroyed: "destroy" }).link(e, parent);
  world.destroy(parent);
}

test.each([
  ["remove", ({ world, Sprite, e }) => world.remove(e, Sprite)],
  ["destroy", ({ world, e }) => world.destroy(e)],
  ["destroyAll", ({ world }) => world.query().destroyAll()],
  ["clear", ({ world }) => world.clear()],
  ["a cascade", destroyParent],
])("on %s it runs once and reads the object, which the column then lets go of", (_, cause) => {
  const scene = setUp();
  const { world, Sprite, dispose, e } = scene;
  cause(scene);
  expect(Sprite.image[e]).toBeUndefined();
  world.clear();
  expect(dispose.mock.results).toEqual([{ type: "return", value: "ship" }]);
});

test("it runs each time the component goes, and not when it is written", () => {
  const { world, Sprite, dispose, e } = setUp();
  world.add(e, Sprite, { image: "rock" });
  world.remove(e, Sprite);
  world.add(e, Sprite);
  world.destroy(e);
  expect(dispose.mock.results.map(({ value }) => value)).toEqual(["rock", "ship"]);
});

test("it runs after every onRemove, even one that subscribed later or threw", () => {
  const { world, Sprite, dispose, e } = setUp();
  const calls = [];
  dispose.mockImplementation(() => calls.push("dispose"));
  world.onRemove(Sprite, () => calls.push("component") && boom());
  world.onRemove(world.query(), () => calls.push("entity"));
  expectBoom(() => world.destroy(e));
  expect(calls).toEqual(["component", "entity", "dispose"]);
});

test("it runs once when it destroys its own entity", () => {
  const { world, Sprite, dispose, e } = setUp();
  dispose.mockImplementation(world.destroy);
  world.remove(e, Sprite);
  expect([world.size, dispose.mock.calls]).toEqual([0, [[e]]]);
});

test("when it throws, the entity still goes", () => {
  const { world, Sprite, dispose, e } = setUp();
  dispose.mockImplementation(boom);
  expectBoom(() => world.destroy(e));
  expect([world.size, Sprite.image[e], world.spawn()]).toEqual([0, undefined, e]);
});
