import { AvlTree, HashSet, type LookupContainer } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Unit, world } from "./game.js";

const tree = new AvlTree(world, "tree", { key: Unit.level });
const set = new HashSet(world, "set", { key: Unit.level });
const byName = new HashSet(world, "byName", { key: Unit.name });

test("LookupContainer needs no type arguments to stand for either family", () => {
  const indexes: LookupContainer[] = [tree, set];
  expectTypeOf(indexes).toEqualTypeOf<LookupContainer<number>[]>();
  expectTypeOf(byName).toExtend<LookupContainer<string>>();
  expectTypeOf(byName).not.toExtend<LookupContainer<number>>();
  // @ts-expect-error its keys are numbers
  indexes[0].find("ada");
});

test("a probe's matcher comes before the disposer", () => {
  const compare = (text: string, key: number) => Number(text) - key;
  const matcher = { hash: Number, equals: (text: string, key: number) => Number(text) === key };
  tree.eraseKeyAndDispose("1", compare, world.destroy);
  tree.eraseRangeAndDispose("1", "2", compare, world.destroy);
  set.eraseKeyAndDispose("1", matcher, world.destroy);
  // @ts-expect-error the disposer is last
  tree.eraseKeyAndDispose("1", world.destroy, compare);
  // @ts-expect-error the disposer is last
  set.eraseKeyAndDispose("1", world.destroy, matcher);
  // @ts-expect-error a comparator is no disposer
  tree.eraseRangeAndDispose(1, 2, (a: number, b: number) => a - b);
});
