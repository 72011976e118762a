import { AvlTree, checksum, diff, f64, ForwardList, HashSet, Heap, i64, List } from "hookwork";
import { object, RedBlackTree, restore, ScapegoatTree, snapshot, SortedList } from "hookwork";
import { SplayTree, str, Treap, World, type Container, type WorldOptions } from "hookwork";
import { describe, expect, test } from "vitest";
import { sheetOf } from "../../../../src/serialize/model/sheet.js";
import { range, sortedBy } from "../../../support/collections.js";
import { boom, expectError } from "../../../support/errors.js";
import { checkedWorld } from "../../../support/worlds.js";
import { expectSame, transfer } from "../../replicas.js";
import { lookAt, popAll, sheetsOfSubject, transferEdited } from "./container-scenes.js";

const defineItem = (world: World) => world.component("Item", { n: f64, big: i64, name: str });
type Create<C> = (world: World, Item: ReturnType<typeof defineItem>) => C;

function sceneWith<C extends Container>(create: Create<C>, options?: WorldOptions) {
  const world = checkedWorld(options);
  const Item = defineItem(world);
  const subject = create(world, Item);
  const add = (...ns: number[]) => ns.map((n) => world.spawn([Item, { n }], subject));
  return { world, Item, subject, add };
}

/** Two scenes, of which the second has another seed. */
const pairWith = <C extends Container>(create: Create<C>, options?: WorldOptions) =>
  [1, 2].map((seed) => sceneWith(create, { ...options, seed }));

const list: Create<List> = (world) => new List(world, "subject");
const tree: Create<AvlTree> = (world, { n }) => new AvlTree(world, "subject", { key: n });
const hashSet: Create<HashSet> = (world, { n }) => new HashSet(world, "subject", { key: n });
const heap: Create<Heap> = (world, { n }) => new Heap(world, "subject", { priority: n });
const treap: Create<Treap> = (world, { n }) => new Treap(world, "subject", { priority: n });

describe.each([RedBlackTree, HashSet])("the keys of a $name", (Class) => {
  const Keyed = Class as typeof HashSet;
  const sources: Record<string, (Item: ReturnType<typeof defineItem>) => object> = {
    numbers: ({ n }) => ({ key: n }),
    bigints: ({ big }) => ({ key: big }),
    strings: ({ name }) => ({ key: name }),
    columns: ({ n, big, name }) => ({ key: [name, big, n] }),
    tuples: (Item) => ({ key: (e: number) => [Item.big[e], Item.name[e]], reads: [Item] }),
    "typed arrays": (Item) => ({ key: (e: number) => Float64Array.of(Item.n[e]), reads: [Item] }),
  };
  const keyedBy = (options: (Item: ReturnType<typeof defineItem>) => object) =>
    pairWith((world, Item) => new Keyed<unknown>(world, "subject", options(Item) as never));
  /** The options for keys that are objects with an `n`. */
  const byN =
    Class === HashSet
      ? { hash: (a: Point) => a.n, equals: (a: Point, b: Point) => a.n === b.n }
      : { compare: (a: Point, b: Point) => a.n - b.n };

  class Point {
    constructor(public n: number) {}
  }

  test.each(Object.keys(sources))("stay out of date until sync, when they are %s", (name) => {
    const [from, to] = keyedBy(sources[name]);
    const { world, Item, subject } = from;
    const [, b] = from.add(1, -0, 3);
    const [sum, seen] = [checksum(world), lookAt(subject)];
    [Item.n[b], Item.big[b], Item.name[b]] = [9, 2n ** 60n + 1n, "__proto__"];
    expect(sheetsOfSubject(world).get("keys")?.entities).toEqual(Int32Array.of(b));
    transfer(world, to.world);
    expectSame(world, to.world);
    expect(lookAt(to.subject)).toEqual(seen);
    subject.sync();
    expect(diff(world, to.world)).toMatchObject({ name: "subject" });
    to.subject.sync();
    expectSame(world, to.world);
    expect(checksum(world)).not.toBe(sum);
  });

  test("are saved when their source gives NaN, or throws", () => {
    const throwing = (Item: ReturnType<typeof defineItem>) => ({
      key: (e: number) => Item.n[e] || boom(),
      reads: [Item],
    });
    for (const [from, to] of [keyedBy(sources.numbers), keyedBy(throwing)]) {
      const [a] = from.add(7);
      from.Item.n[a] = NaN;
      transfer(from.world, to.world);
      expect(to.subject.find(7)).toBe(a);
    }
  });

  test("come from the source when the saved ones are of another type", () => {
    const [[from], [to]] = [keyedBy(sources.numbers), keyedBy(sources.strings)];
    const [a] = from.add(7, 8);
    from.Item.n[a] = 9;
    transfer(from.world, to.world);
    expect(to.subject.count("")).toBe(2);
  });

  test("are saved as plain objects, but as instances only when in step", () => {
    const [plain, copy] = keyedBy((I) => ({
      key: (e: number) => ({ n: I.n[e] }),
      reads: [I],
      ...byN,
    }));
    plain.Item.n[plain.add(1)[0]] = 2;
    transfer(plain.world, copy.world);
    expect(copy.subject.keyOf(1)).toEqual({ n: 1 });

    const [from, to] = keyedBy((I) => ({
      key: (e: number) => new Point(I.n[e]),
      reads: [I],
      ...byN,
    }));
    const [a] = from.add(1);
    transfer(from.world, to.world);
    expect(to.subject.find(new Point(1))).toBe(a);
    from.Item.n[a] = 2;
    expectError(
      () => transfer(from.world, to.world),
      "NOT_SAVEABLE",
      "subject",
      "entity 1",
      "sync",
    );
    restore(from.world, snapshot(from.world));
    expect(from.subject.keyOf(a)).toStrictEqual(new Point(1));
  });

  function shapeScene() {
    const world = checkedWorld();
    const codec = { encode: ({ n }: Point) => n, decode: (n: unknown) => new Point(n as number) };
    const Shape = world.component("Shape", { at: object(() => new Point(0), codec) });
    const subject = new Keyed<Point>(world, "subject", { key: Shape.at, ...byN } as never);
    const add = (n: number) => world.spawn([Shape, { at: new Point(n) }], subject);
    return { world, Shape, subject, add };
  }

  test("from an object field are saved through its encode", () => {
    const [from, to] = [shapeScene(), shapeScene()];
    from.Shape.at[from.add(1)] = new Point(2);
    transfer(from.world, to.world);
    expect([to.subject.keyOf(1), to.Shape.at[1]]).toStrictEqual([new Point(1), new Point(2)]);
  });

  test("from an object field are rewound although the object was edited", () => {
    const { world, Shape, subject, add } = shapeScene();
    const [a] = [1, 2, 3].map(add);
    const saved = snapshot(world);
    for (let i = 0; i < 2; i++) {
      subject.erase(a);
      Shape.at[a].n = 9;
      subject.insert(a);
      restore(world, saved);
      world.check();
      expect(subject.find(new Point(1))).toBe(a);
    }
  });

  test("must differ in a unique container that a save is loaded into", () => {
    const [from, [to]] = [sceneWith(list), keyedBy(({ n }) => ({ key: n, unique: true }))];
    from.add(1, 2, 1);
    expectError(() => transfer(from.world, to.world), "DUPLICATE_KEY", "subject");
    expect(to.world.size).toBe(0);
  });

  test("give tickets that a restore or load makes stale, and a load that fails does not", () => {
    const [{ world, Item, subject, add }] = keyedBy(sources.numbers);
    add(1);
    const [saved, e] = [snapshot(world), () => world.spawn([Item, { n: 5 }])];
    for (const rewind of [() => restore(world, saved), () => transfer(world, world)]) {
      const ticket = subject.insertCheck(5);
      rewind();
      expectError(() => subject.insertCommit(e(), ticket), "STALE_TICKET");
    }
    const [bare, ticket] = [world.spawn(), subject.insertCheck(5)];
    const load = () => transferEdited(world, world, (s) => s.set("members", sheetOf([1, bare])));
    expectError(load, "MISSING_COMPONENT");
    expect(subject.insertCommit(e(), ticket)).toBe(subject.find(5));
  });
});

describe("ties", () => {
  const tiesOf = (subject: Container) =>
    "drain" in subject ? popAll(subject as Heap).slice(0, 3) : (subject as HashSet).equalRange(1);
  const creators: Create<Container>[] = [tree, hashSet, heap, treap];

  test("go in the order listed, when members are listed out of order", () => {
    for (const create of creators) {
      const [from, to] = [sceneWith(list), sceneWith(create)];
      from.add(1, 3, 1, 2, 1);
      for (const e of [4, 1, 2, 5, 3].reverse()) from.subject.pushFront(e);
      transfer(from.world, to.world);
      to.world.check();
      expect(tiesOf(to.subject)).toEqual([1, 5, 3]);
    }
  });

  test("outlast a change from one kind of queue, or of look-up, to another", () => {
    const changes = [
      [heap, treap],
      [treap, heap],
      [tree, hashSet],
      [hashSet, tree],
    ];
    for (const change of changes) {
      const [from, to] = change.map((create) => sceneWith<Container>(create));
      from.add(1, 3, 1, 2, 1);
      from.subject.erase(1);
      from.subject.insert(1);
      transfer(from.world, to.world);
      expect(tiesOf(to.subject)).toEqual([3, 5, 1]);
    }
  });

  test("count in the checksum, and the history that led to them does not", () => {
    for (const create of creators) {
      const [a, b] = [sceneWith(create), sceneWith(create)];
      for (const { add } of [a, b]) add(1, 2, 1);
      const requeue = (e: number) => b.subject.erase(e) && b.subject.insert(e);
      requeue(2);
      for (const e of b.add(4, 5, 6, 7)) b.world.destroy(e);
      expectSame(a.world, b.world);
      requeue(1);
      expect(checksum(a.world)).not.toBe(checksum(b.world));
    }
  });
});

describe("HashSet", () => {
  test("keeps the order of different keys that have one hash", () => {
    const [from, to] = pairWith(
      (world, { n }) => new HashSet(world, "subject", { key: n, hash: (key) => key % 2 }),
    );
    from.add(2, 4, 6, 4, 2, 1, 3);
    for (const e of [3, 1, 6]) if (from.subject.erase(e)) from.subject.insert(e);
    transfer(from.world, to.world);
    expect(lookAt(to.subject)).toEqual(lookAt(from.subject));
    expectSame(from.world, to.world);
  });

  test("hashes as the saved world did, whenever it is defined, until a restore", () => {
    const [from, to] = pairWith(hashSet);
    const transient = new HashSet(to.world, "transient", {
      key: to.Item.n,
      where: [],
      transient: true,
    });
    to.add(1, 2, 3);
    const [saved, own] = [snapshot(to.world), to.subject.hash(1)];
    transfer(from.world, to.world);
    const sets = [to.subject, transient, new HashSet(to.world, "late", { key: to.Item.n })];
    for (const set of sets) expect(set.hash(1)).toBe(from.subject.hash(1));
    expect(own).not.toBe(from.subject.hash(1));
    restore(to.world, saved);
    for (const set of sets) expect(set.hash(1)).toBe(own);
    expect(transient.find(2)).toBe(2);
  });

  test("rewinds to and from more buckets than the world has entities", () => {
    const { world, subject, add } = sceneWith(hashSet);
    add(...range(1, 50));
    const [few, before] = [snapshot(world), lookAt(subject)];
    subject.rehash(1000);
    const [many, after, cursor] = [snapshot(world), lookAt(subject), subject.bucketIteratorTo(1)];
    restore(world, few);
    expect(lookAt(subject)).toEqual(before);
    expectError(() => cursor.next(), "STALE_CURSOR");
    subject.rehash(5000);
    world.check();
    restore(world, many);
    expect(lookAt(subject)).toEqual(after);
  });
});

test("a Heap rewinds its sorted batch and its waiting newcomers", () => {
  const [from, to] = pairWith(heap, { capacity: 3000 });
  const { world, Item, subject, add } = from;
  const addMany = (count: number) => add(...range(1, count).map((i) => (i * 37) % 101));
  const batch = addMany(600);
  const gone = subject.pop();
  const heaped = addMany(20);
  subject.top();
  const members = [...batch, ...heaped, ...addMany(600)].filter((e) => e !== gone);
  const [saved, expected] = [snapshot(world), sortedBy(members, (e) => Item.n[e])];
  transfer(world, to.world);
  popAll(subject);
  addMany(700);
  subject.pop();
  restore(world, saved);
  world.check();
  expect([popAll(subject), popAll(to.subject)]).toEqual([expected, expected]);
});

test("a ForwardList forgets where its searches ended", () => {
  const { world, subject, add } = sceneWith((world) => new ForwardList(world, "subject"));
  add(1, 2);
  const saved = snapshot(world);
  subject.eraseAfter(add(3, 4, 5, 6)[1]);
  subject.prev(6);
  restore(world, saved);
  world.check();
  expect(subject.prev(2)).toBe(1);
});

test.each([SortedList, RedBlackTree, AvlTree, SplayTree, ScapegoatTree])(
  "a $name loads sorted members with a few comparisons each, and is shallow",
  (Ordered) => {
    let comparisons = 0;
    const compare = (a: number, b: number) => (comparisons++, a - b);
    const [from, to] = pairWith(
      (world, { n }) => new Ordered(world, "subject", { key: n, compare }),
      { capacity: 1000 },
    );
    from.add(...range(1, 1000).map((i) => (i * 37) % 501));
    comparisons = 0;
    transfer(from.world, to.world);
    expect(comparisons).toBeLessThan(4000);
    if ("height" in to.subject) expect(to.subject.height()).toBeLessThan(22);
  },
);
