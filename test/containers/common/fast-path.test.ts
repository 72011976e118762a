import { f32, f64, HashSet, Heap, i16, i32, i8, NONE, RedBlackTree, Treap } from "hookwork";
import { u16, u32, u8 } from "hookwork";
import { expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";
import { checkedWorld } from "../../support/worlds.js";

describeEachKind((setUp) => {
  test("a member that is destroyed leaves a container defined after 40 components", () => {
    const { world, create, fill, holds } = setUp();
    for (const i of range(40)) world.component(`Filler${i}`);
    const late = create("late");
    const [first, second, ...rest] = fill(5, late);
    world.destroy(first);
    late.erase(second);
    holds(rest, late);
  });

  test("clear ends the walk of a query over the members", () => {
    const { world, container, fill, holds } = setUp();
    fill(5);
    let visits = 0;
    world.query(container).each(() => {
      visits++;
      container.clear();
    });
    expect([visits, world.query(container).size]).toEqual([1, 0]);
    holds([]);
  });

  test("clear outdates a cursor, even once its entity is back", () => {
    const { container, fill } = setUp();
    const [, middle] = fill(3);
    const cursor = container.iteratorTo(middle);
    container.clear();
    container.insert(middle);
    expectError(() => cursor.next(), "STALE_CURSOR");
  });
});

test.each([0, 40])("a key needs each of its components, %i definitions apart", (gap) => {
  const world = checkedWorld();
  const A = world.component("A", { n: i32 });
  for (const i of range(gap)) world.component(`Filler${i}`);
  const B = world.component("B", { n: i32 });
  const tree = new RedBlackTree(world, "tree", { key: [A.n, B.n] });
  expectError(() => tree.insert(world.spawn(A)), "MISSING_COMPONENT", "B");
  expectError(() => tree.insert(world.spawn(B)), "MISSING_COMPONENT", "A");
  const whole = tree.insert(world.spawn(A, B));
  expect([...tree]).toEqual([whole]);
});

test.each([
  ["f64", f64, 0.1, 2 ** 60],
  ["f32", f32, -0.5, Infinity],
  ["i32", i32, -(2 ** 31), 2 ** 31 - 1],
  ["u32", u32, 1, 2 ** 32 - 1],
  ["i16", i16, -32768, 32767],
  ["u16", u16, 1, 65535],
  ["i8", i8, -128, 127],
  ["u8", u8, 1, 255],
])("keys and priorities are read exactly from a column of %s", (_, type, least, most) => {
  const world = checkedWorld();
  const Item = world.component("Item", { n: type });
  const set = new HashSet(world, "set", { key: Item.n });
  const heap = new Heap(world, "heap", { priority: Item.n });
  const treap = new Treap(world, "treap", { key: Item.n, priority: Item.n });
  const [high, low] = [most, least].map((n) => world.spawn([Item, { n }]));
  for (const container of [set, heap, treap]) for (const e of [high, low]) container.insert(e);
  expect([set.find(least), set.find(most), treap.keyOf(high)]).toEqual([low, high, most]);
  expect([heap.pop(), heap.pop(), treap.pop(), treap.pop()]).toEqual([low, high, low, high]);
});

test("a hash set tells apart numbers that have one hash", () => {
  const world = checkedWorld();
  const Item = world.component("Item", { id: i32 });
  const set = new HashSet(world, "set", { key: Item.id, unique: true });
  const seen = new Map<number, number>();
  let id = 0;
  while (!seen.has(set.hash(id))) seen.set(set.hash(id), id++);
  const other = seen.get(set.hash(id)) as number;
  const insert = (id) => set.insert(world.spawn([Item, { id }]));
  const first = insert(other);
  expect(set.find(id)).toBe(NONE);
  const second = insert(id);
  expect([set.size, set.find(other), set.find(id)]).toEqual([2, first, second]);
  expect([insert(other), insert(id)]).toEqual([first, second]);
});

test("an iterator that a priority function opens does not visit the entity being inserted", () => {
  const world = checkedWorld();
  let iterator: Iterable<number> = [];
  const priority = (e) => {
    if (heap.size === 2) iterator = heap[Symbol.iterator]();
    return e;
  };
  const heap = new Heap(world, "heap", { priority });
  const members = range(3).map(() => heap.insert(world.spawn()));
  expect([...iterator]).toEqual(members.slice(0, 2));
});
