import fc from "fast-check";
import { f32, Heap, List, NONE, RedBlackTree, Treap, u32, World, type Container } from "hookwork";
import { expect, test } from "vitest";
import { follow, sortedBy } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo } from "../../support/property.js";
import { checkedWorld } from "../../support/worlds.js";

function createScene() {
  const world = new World({ capacity: 100 });
  const Job = world.component("Job", { id: u32, key: f32, priority: f32 });
  const Copy = world.component("Copy");
  const { key, priority } = Job;
  const kinds = {
    list: (tag, options) => new List(world, tag, options),
    tree: (tag, options) => new RedBlackTree(world, tag, { key, ...options }),
    treap: (tag, options) => new Treap(world, tag, { key, priority, ...options }),
    heap: (tag, options) => new Heap(world, tag, { priority, ...options }),
  } satisfies Record<string, (tag: string, options: object) => Container>;
  const ids = (entities: Iterable<number>) => [...entities].map((e) => Job.id[e]);
  return { world, Job, Copy, kinds, ids };
}

const popAll = (queue: { pop(): number }) => follow(queue.pop(), () => queue.pop());
const kind = fc.constantFrom("list", "tree", "treap", "heap");
const job = fc.record({ key: fc.nat(2), priority: fc.nat(2) });

test("cloneFrom keeps the order of lists, equal keys and equal priorities", PATIENT, () => {
  const samples = fc.tuple(kind, kind, fc.boolean(), upTo(20, job), upTo(10, die));
  forAll(samples, 300, ([from, to, hasWhere, jobs, rolls]) => {
    const { world, Job, Copy, kinds, ids } = createScene();
    const source = kinds[from]("source", {});
    const target = kinds[to]("target", hasWhere ? { where: [Copy] } : {});
    const inserted = jobs.map((values, id) => world.spawn([Job, { id, ...values }], source));
    for (const roll of inserted.length > 0 ? rolls : []) {
      const e = pick(inserted, roll);
      source.erase(e);
      inserted.push(source.insert(inserted.splice(inserted.indexOf(e), 1)[0]));
    }
    const byKey = (entities: number[]) => sortedBy(entities, (e) => Job.key[e]);
    const byNumber = sortedBy(inserted, (e) => e);
    const walked = from === "list" ? inserted : from === "heap" ? byNumber : byKey(inserted);

    target.cloneFrom(source, (e) => world.clone(e, Copy), world.destroy);
    world.check();
    expect(ids(target)).toEqual(ids(to === "tree" || to === "treap" ? byKey(walked) : walked));
    if (!("pop" in target)) return;
    const queued = "pop" in source ? inserted : walked;
    expect(ids(popAll(target))).toEqual(ids(sortedBy(queued, (e) => Job.priority[e])));
  });
});

test.each([
  ["DUPLICATE_KEY", 5],
  ["INVALID_KEY", NaN],
] as const)("a clone refused with %s brings the former members back, in order", (code, key) => {
  const { world, Job, kinds } = createScene();
  const [source, target] = [kinds.list("source", {}), kinds.treap("target", { unique: true })];
  const [a, b, c] = [3, 1, 2].map((key) => world.spawn([Job, { key }], target));
  for (const each of [1, 5, key, 6]) world.spawn([Job, { key: each }], source);
  expectError(() => target.cloneFrom(source, world.clone, world.destroy), code, '"target"');
  world.check();
  expect([world.size, ...target]).toEqual([7, b, c, a]);
  expect(popAll(target)).toEqual([a, b, c]);
});

test("a unique where refuses a clone as it is made, while a former member has its key", () => {
  const { world, Job, Copy, kinds } = createScene();
  const source = kinds.list("source", {});
  const target = kinds.tree("target", { unique: true, where: [Copy] });
  for (const key of [1, 2]) world.spawn([Job, { key }], source);
  const old = world.spawn([Job, { key: 2 }], Copy);
  const copy = () => target.cloneFrom(source, (e) => world.clone(e, Copy), world.destroy);
  expectError(copy, "DUPLICATE_KEY");
  expect([world.size, ...target]).toEqual([3, old]);
  target.clearAndDispose(world.destroy);
  copy();
  expect(target.size).toBe(2);
});

test("clones that join a source with a where are not cloned in turn", () => {
  const { world, Job, kinds, ids } = createScene();
  const [source, target] = [kinds.list("source", { where: [Job] }), kinds.list("target", {})];
  for (const id of [1, 2]) world.spawn([Job, { id }]);
  target.cloneFrom(source, world.clone, world.destroy);
  expect([ids(target), source.size]).toEqual([[1, 2], 4]);
});

test("an empty source empties the container", () => {
  const { world, kinds } = createScene();
  const [source, target] = [kinds.list("source", {}), kinds.list("target", {})];
  world.spawn(target);
  target.cloneFrom(source, world.clone, world.destroy);
  expect([world.size, target.first()]).toEqual([0, NONE]);
});

test("a refused cloneFrom leaves former members untouched, unheard of and with their cursors", () => {
  const world = checkedWorld();
  const Item = world.component("Item", { key: u32 });
  const source = new List(world, "source");
  const target = new RedBlackTree(world, "target", { key: Item.key, unique: true });
  const former = world.spawn([Item, { key: 1 }], target);
  for (const key of [5, 5]) world.spawn([Item, { key }], source);
  const cursor = target.iteratorTo(former);
  world.onRemove(target, world.destroy);
  expectError(() => target.cloneFrom(source, world.clone, world.destroy), "DUPLICATE_KEY");
  expect([cursor.entity, world.size, ...target]).toEqual([former, 3, former]);
});
