import { Hook, HookworkError, List, Relation, SpatialHash, STOP, Treap } from "hookwork";
import { AvlTree, RedBlackTree, SplayTree } from "hookwork";
import type { SearchTree, Container, Cursor, Entity, ErrorCode } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Position, Unit, world } from "./game.js";

const priority = Position.x;
const list = new List(world, "list");
const grid = new SpatialHash(world, "grid", { position: [Position.x, Position.y], cellSize: 8 });
const holds = new Relation(world, "holds");

test("a treap's key type comes from its column or its function", () => {
  expectTypeOf(new Treap(world, "a", { priority })).toEqualTypeOf<Treap<number>>();
  expectTypeOf(
    new Treap(world, "b", { priority, key: Unit.enemy }).keyOf,
  ).returns.toEqualTypeOf<number>();
  expectTypeOf(
    new Treap(world, "c", { priority, key: Unit.name }).keyOf,
  ).returns.toEqualTypeOf<string>();
  const byPair = new Treap(world, "d", {
    priority: (e) => Position.y[e],
    key: (e) => ({ level: Unit.level[e] }),
    reads: [Position, Unit],
    compare: (a, b) => a.level - b.level,
  });
  expectTypeOf(byPair.keyOf).returns.toEqualTypeOf<{ level: number }>();
});

test("a composite key is a tuple of its columns' types", () => {
  const tree = new AvlTree(world, "a", { key: [Unit.level, Unit.name] });
  expectTypeOf(tree).toExtend<SearchTree<[number, string]>>();
  expectTypeOf(new RedBlackTree(world, "b", { key: Unit.name })).toEqualTypeOf<
    RedBlackTree<string>
  >();
  tree.find([1, "ada"]);
  tree.find([1, "ada"] as const);
  tree.count(1, (level, key) => level - key[0]);
  // @ts-expect-error the parts are in the wrong order
  tree.find(["ada", 1]);
  // @ts-expect-error a part alone needs a comparator
  tree.lowerBound(1);
  // @ts-expect-error the key is a string
  new SplayTree(world, "c", { key: Unit.name }).peek.find(1);
});

test("options are checked", () => {
  // @ts-expect-error a priority is a number
  new Treap(world, "a", { priority: Unit.name });
  // @ts-expect-error a priority is required
  new Treap(world, "a", { key: Unit.name });
  // @ts-expect-error the comparator is for other keys
  new Treap(world, "a", { priority, key: Unit.name, compare: (a: number, b: number) => a - b });
  // @ts-expect-error a position is two columns
  new SpatialHash(world, "a", { position: [Position.x], cellSize: 1 });
  // @ts-expect-error no such mode
  new Hook(world, "a", { mode: "fast" });
  // @ts-expect-error no such policy
  new Relation(world, "a", { onTargetDestroyed: "cascade" });
});

test("the last argument of a walk gives the callback's second its type", () => {
  const arg = { hits: 0 };
  type Arg = typeof arg;
  world.query().each((_, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  world.query().runs((_start, _end, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  list.each((_, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  holds.each(1, (_, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  grid.eachInRadius(0, 0, 1, (_, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  grid.eachInBox(0, 0, 1, 1, (_, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
  grid.eachPair(1, (_a, _b, given) => expectTypeOf(given).toEqualTypeOf<Arg>(), arg);
});

test("a callback that needs an argument must be given one of its type", () => {
  const push = (e: Entity, dt: number) => (Position.x[e] += dt);
  list.each(push, 0.5);
  // @ts-expect-error no argument
  list.each(push);
  // @ts-expect-error not a number
  list.each(push, "0.5");
  // @ts-expect-error no argument
  grid.eachInRadius(0, 0, 1, push);
});

test("callbacks are given entities, and may return anything", () => {
  list.each((e) => (e > 1 ? STOP : undefined));
  list.clearAndDispose(world.destroy);
  world.onAdd(list, (e) => expectTypeOf(e).toEqualTypeOf<Entity>());
  world.component("Owned", undefined, { dispose: (e) => expectTypeOf(e).toEqualTypeOf<Entity>() });
  world.system("move", (dt) => expectTypeOf(dt).toEqualTypeOf<number>());
});

test("every kind is a Container, and walks and cursors give entities", () => {
  expectTypeOf([list, grid, new Treap(world, "a", { priority })]).toExtend<Container[]>();
  expectTypeOf(list.hook.containerOf(1)).toEqualTypeOf<Container | undefined>();
  expectTypeOf(holds.iteratorTo(1)).toEqualTypeOf<Cursor>();
  expectTypeOf([...list, ...world.query(), ...list.iteratorTo(1)]).toEqualTypeOf<Entity[]>();
});

test("an error's code is one of a closed set", () => {
  expectTypeOf<HookworkError["code"]>().toEqualTypeOf<ErrorCode>();
  expectTypeOf<"NO_SUCH_CODE">().not.toExtend<ErrorCode>();
});
