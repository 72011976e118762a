import { ForwardList, List, NONE, Treap, type Entity, type SequenceContainer } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Position, world } from "./game.js";

const list = new List(world, "list");
const forward = new ForwardList(world, "forward");

test("either kind of list is the other party of a transfer, and no other container is", () => {
  expectTypeOf(forward).toExtend<SequenceContainer>();
  list.splice(NONE, forward);
  forward.merge(list, (a, b) => expectTypeOf(a).toEqualTypeOf<Entity>() && b);
  // @ts-expect-error a treap has an order of its own
  list.swap(new Treap(world, "treap", { priority: Position.x }));
  // @ts-expect-error a comparator returns a number
  list.sort((a, b) => a < b);
});

test("only a List goes backward", () => {
  list.eachReverse((_, arg) => expectTypeOf(arg).toEqualTypeOf<number>(), Number(1));
  expectTypeOf(forward).not.toHaveProperty("eachReverse");
  expectTypeOf(forward).not.toHaveProperty("popBack");
});
