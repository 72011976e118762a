import { Relation, withChild } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Frozen, Position, world } from "./game.js";

const childOf = new Relation(world, "childOf");

test("the values of a child are checked against their component", () => {
  world.spawn(Frozen, withChild(childOf, [Position, { x: 1 }], withChild(childOf, Frozen)));
  // @ts-expect-error: there is no such field
  world.prefab(withChild(childOf, [Position, { z: 1 }]));
});

test("targets is read-only, and a walk's argument keeps its type", () => {
  // @ts-expect-error: links change through link
  childOf.targets[1] = 2;
  childOf.eachDescendant(1, (_, arg) => expectTypeOf(arg).toEqualTypeOf<string>(), String(1));
});
