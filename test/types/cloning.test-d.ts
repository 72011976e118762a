import { List, object, type Entity } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Frozen, Position, world } from "./game.js";

const list = new List(world, "list");

test("a clone's parts are checked as a spawn's are", () => {
  expectTypeOf(world.clone(1, [Position, { x: 1 }], Frozen, list)).toEqualTypeOf<Entity>();
  // @ts-expect-error no such field
  world.clone(1, [Position, { z: 1 }]);
});

test("world.clone is a cloner, and a cloner must return an entity", () => {
  list.cloneFrom(list, world.clone, world.destroy);
  // @ts-expect-error it returns nothing
  list.cloneFrom(list, () => {}, world.destroy);
});

test("copy takes and returns what the factory makes", () => {
  const path = object((): number[] => [], { copy: (steps) => steps.slice() });
  expectTypeOf(world.component("Route", { path }).path).toEqualTypeOf<number[][]>();
  // @ts-expect-error not a Date
  object(() => new Date(), { copy: (date) => date.getTime() });
});
