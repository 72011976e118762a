import fc from "fast-check";
import { anyOf, HashSet, List, NONE, not, Relation, World } from "hookwork";
import { expect, test } from "vitest";
import { ascending, visited } from "../../support/collections.js";
import { attempt, expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { gameWorld, spawnSome, watch } from "../../support/worlds.js";

function setUp() {
  const game = gameWorld();
  const childOf = new Relation(game.world, "childOf");
  const [a, b] = spawnSome(game.world, 2);
  return { ...game, childOf, a, b };
}

test("nested walks of a query for one target each skip only what arrived during them", () => {
  const { world, childOf, a } = setUp();
  const [c, d, e, f] = spawnSome(world, 4);
  const query = world.query(childOf.to(a));
  for (const child of [c, d]) childOf.link(child, a);
  const outer: number[] = [];
  const inner: number[] = [];
  for (const child of query) {
    if (outer.push(child) > 1) continue;
    childOf.link(e, a);
    for (const other of query) if (inner.push(other) === 1) childOf.link(f, a);
  }
  expect(outer).toEqual([c, d]);
  expect(inner).toEqual([c, d, e]);
  expect([...query]).toEqual([c, d, e, f]);
});

test("queries for one target stay small when members arrive during their walks", () => {
  const world = new World({ capacity: 2 ** 20 });
  const childOf = new Relation(world, "childOf");
  const terms = spawnSome(world, 100).map((parent) => childOf.to(parent));
  for (const term of terms) world.spawn(term);
  const before = process.memoryUsage().arrayBuffers;
  for (const term of terms) world.query(term).each(() => world.spawn(term));
  expect(childOf.size).toBe(200);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(world.capacity);
});

test("a query for one target finds its members that match the rest, in ascending order", () => {
  const { world, childOf, a, b, Frozen } = setUp();
  const [c, d, e, f] = spawnSome(world, 4, Frozen);
  for (const child of [f, d, c]) childOf.link(child, a);
  childOf.link(e, b);
  world.remove(d, Frozen);
  const query = world.query(Frozen, childOf.to(a));
  expect([...query]).toEqual([c, f]);
  const { ids } = query;
  childOf.link(e, a);
  expect([...ids.subarray(0, query.collect())]).toEqual([c, e, f]);
  expect(world.query(childOf.to(a), Frozen)).toBe(query);
  expect([world.has(e, childOf.to(a)), world.has(e, childOf.to(b))]).toEqual([true, false]);
});

test("a term means the very entity that it was made for", () => {
  const { world, childOf, a } = setUp();
  const query = world.query(childOf.to(a));
  const prefab = world.prefab(childOf.to(a));
  world.destroy(a);
  expect(world.spawn()).toBe(a);
  const child = world.spawn(childOf.to(a));
  expect([query.size, query.has(child), world.query(childOf.to(a)).size]).toEqual([0, false, 1]);
  expectError(() => world.spawn(prefab), "DEAD_ENTITY", '"childOf"');
  expect(world.size).toBe(3);
});

test("the term for no entity matches nothing", () => {
  const { world, childOf, a, b } = setUp();
  childOf.link(a, b);
  expect([NONE, 99].map((target) => world.query(childOf.to(target)).size)).toEqual([0, 0]);
  expectError(() => childOf.to(world.handle(a)), "INVALID_ENTITY");
  expectError(() => new World().query(childOf.to(a)), "WRONG_WORLD");
});

test("a spawn links to the last target that it names, before observers hear of it", () => {
  const { world, childOf, a, b, Frozen } = setUp();
  const heard: number[] = [];
  world.onAdd(Frozen, (e) => heard.push(childOf.targetOf(e)));
  const ofA = watch(world, childOf.to(a));
  world.spawn(world.prefab(Frozen, childOf.to(a)), childOf.to(b));
  expect([heard, ofA]).toEqual([[b], []]);
});

test("a change of target is one change, which only the terms for those targets notice", () => {
  const { world, childOf, a, b } = setUp();
  const child = world.spawn(childOf.to(a));
  const terms = [childOf.to(a), childOf.to(b), childOf, anyOf(childOf.to(a), childOf.to(b))];
  const heard = terms.map((term) => watch(world, term));
  world.onRemove(childOf.to(a), (e) => heard.push([`still of ${childOf.targetOf(e)}`]));
  childOf.link(child, b);
  childOf.link(child, b);
  expect(heard).toEqual([["-3"], ["+3"], [], [], ["still of 1"]]);
});

test("a change of target that a where container refuses changes nothing", () => {
  const { world, childOf, a, b, Health } = setUp();
  new HashSet(world, "ranks", { key: Health.points, unique: true, where: [childOf.to(a)] });
  world.spawn(Health, childOf.to(a));
  const twin = world.spawn(Health, childOf.to(b));
  expectError(() => childOf.link(twin, a), "DUPLICATE_KEY");
  expect([...world.query(childOf.to(b))]).toEqual([twin]);
});

test("a walk skips a member that has changed target, and one that has just come", () => {
  const { world, childOf, a, b } = setUp();
  const [c, d, e] = spawnSome(world, 3, childOf.to(a));
  const late = world.spawn(childOf.to(b));
  const rearrange = () => (childOf.link(d, b), childOf.link(late, a));
  const seen = visited((visit) => world.query(childOf.to(a)).each(visit), rearrange);
  expect(seen).toEqual([c, e]);
});

const action = fc.tuple(weighted({ link: 6, unlink: 1, spawn: 3, destroy: 1, tag: 2 }), die, die);

test("queries, observers and where containers follow any changes, nested ones too", PATIENT, () => {
  forAll(fc.tuple(upTo(50, action), upTo(20, action), fc.boolean()), 150, (sample) => {
    const [actions, [...reactions], isWatched] = sample;
    const world = new World({ capacity: 80 });
    const Tag = world.component("Tag");
    const childOf = new Relation(world, "childOf");
    const [a, b] = spawnSome(world, 6);
    const handles = [a, b].map((e) => world.handle(e));
    const isOf = (e: number, i: number) =>
      childOf.has(e) && childOf.targetOf(e) === world.resolve(handles[i]);
    const act = ([name, x, y]: (typeof actions)[number]) => {
      const living = [...world.query()];
      const [e, target] = [pick(living, x), pick(living.slice(0, 4), y)];
      const { error } = attempt(() => {
        if (name === "spawn") world.spawn(childOf.to(target ?? NONE));
        else if (e === undefined) world.spawn();
        else if (name === "link") childOf.link(e, target);
        else if (name === "unlink") childOf.unlink(e);
        else if (name === "destroy") world.destroy(e);
        else if (!world.remove(e, Tag)) world.add(e, Tag);
      });
      if (error) expect(["RELATION_CYCLE", "DEAD_ENTITY"]).toContain(Object(error).code);
    };
    const cases = [
      { terms: [childOf.to(a)], test: (e: number) => isOf(e, 0) },
      { terms: [childOf.to(b), Tag], test: (e: number) => isOf(e, 1) && world.has(e, Tag) },
      { terms: [not(childOf.to(a))], test: (e: number) => !isOf(e, 0) },
    ].map(({ terms, test }, i) => {
      const query = world.query(...terms);
      if (!isWatched) return { test, views: [query] };
      const heard = new Set(query);
      const react = () => reactions.splice(0, 1).forEach(act);
      world.onAdd(query, (e) => (expect(heard.has(e)).toBe(false), heard.add(e), react()));
      world.onRemove(query, (e) => (expect(heard.delete(e)).toBe(true), react()));
      return { test, views: [query, heard, new List(world, `list ${i}`, { where: terms })] };
    });
    for (const step of actions) {
      act(step);
      if (step[1] % 3 === 0) continue;
      for (const { test, views } of cases) {
        for (const view of views) expect(ascending(view)).toEqual([...world.query()].filter(test));
      }
    }
    world.check();
  });
});

test("a query of two targets is one object, whichever is named first", () => {
  const world = new World();
  const [owner, squad] = [new Relation(world, "owner"), new Relation(world, "squad")];
  const [a, b] = [world.spawn(), world.spawn()];
  const both = world.spawn(owner.to(a), squad.to(b));
  world.spawn(owner.to(a));
  const query = world.query(owner.to(a), squad.to(b));
  expect(world.query(squad.to(b), owner.to(a))).toBe(query);
  expect([...query]).toEqual([both]);
});
