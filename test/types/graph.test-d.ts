import { bool, f32, Graph, not, type Edge } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Position, world } from "./game.js";

test("a graph's columns and values come from its fields", () => {
  const owes = new Graph(world, "owes", { fields: { amount: f32, isLate: bool } });
  expectTypeOf(owes.data.amount).toEqualTypeOf<Float32Array>();
  expectTypeOf(owes.link(1, 2, { amount: 5 })).toEqualTypeOf<Edge>();
  expectTypeOf(owes.get(1)).toEqualTypeOf<{ amount: number; isLate: boolean }>();
  owes.eachTo(1, (_, arg) => expectTypeOf(arg).toEqualTypeOf<string>(), String(1));
  // @ts-expect-error a misspelt field
  owes.link(1, 2, { amout: 5 });
  // @ts-expect-error a value of the wrong type
  owes.set(1, { isLate: 1 });
});

test("a graph without fields takes no values, and only its to() is a part", () => {
  const likes = new Graph(world, "likes");
  world.query(likes, not(likes.to(1)));
  world.spawn(Position, likes.to(1));
  // @ts-expect-error it has no fields
  likes.link(1, 2, { amount: 5 });
  // @ts-expect-error a link needs a target
  world.spawn(likes);
});
