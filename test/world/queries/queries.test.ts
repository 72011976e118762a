import { anyOf, NONE, not, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { loopOver, testSafeWalk } from "../../support/walk-suite.js";
import { checkedWorld, spawnSome, watch } from "../../support/worlds.js";

/** Entity 1 has A, 2 has B, 3 has both and 4 has neither. */
function setUp() {
  const world = checkedWorld();
  const [A, B] = [world.component("A"), world.component("B")];
  for (const parts of [[A], [B], [A, B], []]) world.spawn(...parts);
  return { world, A, B, query: world.query(A) };
}

test.each([
  ["no terms", () => [], [1, 2, 3, 4]],
  ["A, B", (A, B) => [A, B], [3]],
  ["A, not(B)", (A, B) => [A, not(B)], [1]],
  ["not(A)", (A) => [not(A)], [2, 4]],
  ["not(not(A))", (A) => [not(not(A))], [1, 3]],
  ["A, not(A)", (A) => [A, not(A)], []],
  ["anyOf(A, B)", (A, B) => [anyOf(A, B)], [1, 2, 3]],
  ["anyOf(A, not(B))", (A, B) => [anyOf(A, not(B))], [1, 3, 4]],
  ["not(anyOf(A, B))", (A, B) => [not(anyOf(A, B))], [4]],
])("a query of %s has the living entities that match", (_, termsOf, matches) => {
  const { world, A, B } = setUp();
  world.destroy(world.spawn());
  const [terms, numbers] = [termsOf(A, B), range(0, 6)];
  const query = world.query(...terms);
  expect([[...query], query.size, query.first()]).toEqual([
    matches,
    matches.length,
    matches[0] ?? NONE,
  ]);
  expect(numbers.filter((e) => query.has(e))).toEqual(matches);
  if (terms.length === 1) expect(numbers.filter((e) => world.has(e, terms[0]))).toEqual(matches);
});

test("the same terms give the same object, in any order, and other terms another", () => {
  const { world, A, B } = setUp();
  expect(world.query(A, not(B))).toBe(world.query(not(B), A, A));
  expect(world.query(anyOf(A, B))).toBe(world.query(anyOf(B, A)));
  const others = [[A, B], [anyOf(A, B)], [not(anyOf(A, B))], [not(A), B], [A, not(B)]];
  expect(new Set(others.map((terms) => world.query(...terms))).size).toBe(5);
});

test("a component that is removed and added again in a system matches once, now and later", () => {
  const { world, A, query } = setUp();
  const seen = [];
  world.system("toggle", () => {
    world.remove(1, A);
    world.add(1, A);
    seen.push([...query].join());
  });
  world.step(1);
  world.step(1);
  expect(seen).toEqual(["1,3", "1,3"]);
});

test("what is not a term of this world is refused", () => {
  const { world, A } = setUp();
  for (const junk of [undefined, "A", [A], world.prefab(A)]) {
    for (const use of [not, anyOf, (term) => world.query(term)]) {
      expectError(() => use(junk), "INVALID_ARGUMENT", "A term");
    }
  }
  expectError(() => anyOf(), "INVALID_ARGUMENT", "anyOf");
  expectError(() => world.query(anyOf(A, not(setUp().B))), "WRONG_WORLD", '"B"');
});

describe("collect", () => {
  test("fills one fixed array, which nothing else changes", () => {
    const { world, query } = setUp();
    const { ids } = query;
    expect([query.collect(), ids[0], ids[1]]).toEqual([2, 1, 3]);
    world.destroy(1);
    expect([query.size, [...query], query.collect([]), ids[0]]).toEqual([1, [3], 1, 1]);
    expect([query.collect(), ids[0], query.ids === ids]).toEqual([1, 3, true]);
  });

  test.each([[[]], [[9, 9, 9]], [new Int32Array(2)], [new Uint32Array(2)]])(
    "fills the caller's %o",
    (out) => {
      expect([setUp().query.collect(out), ...out]).toEqual([2, 1, 3]);
    },
  );

  test("refuses an array that is too short or too narrow", () => {
    const { query } = setUp();
    expectError(() => query.collect(new Int32Array(1)), "INVALID_ARGUMENT", "2 or more");
    expectError(() => query.collect(new Uint16Array(9)), "INVALID_ARGUMENT", "Int32Array");
    expectError(() => query.collect(5), "INVALID_ARGUMENT");
  });
});

describe("runs", () => {
  test("gives each stretch of matches with its end excluded, and passes its argument on", () => {
    const { world, A, query } = setUp();
    spawnSome(world, 96, A);
    world.destroy(64);
    const out = [];
    query.runs((start, end, list) => list.push(`${start}-${end}`), out);
    expect(out).toEqual(["1-2", "3-4", "5-64", "65-101"]);
  });

  test("keeps to the matches at the time of the call, and holds freed numbers", () => {
    const { world, A, query } = setUp();
    const calls = [];
    query.runs((start) => {
      world.destroy(3);
      query.runs(() => {});
      calls.push(start, world.spawn(A));
    });
    expect(calls).toEqual([1, 5, 3, 6]);
  });

  test("is over when its callback throws, and needs a callback", () => {
    const { world, query } = setUp();
    expectBoom(() => query.runs((start) => world.destroy(start) && boom()));
    expect(world.spawn()).toBe(1);
    expectError(() => query.runs(), "INVALID_ARGUMENT", "runs");
  });
});

describe("destroyAll", () => {
  test("destroys the matches with their callbacks, but not what those spawn", () => {
    const { world, A, query } = setUp();
    const events = watch(world, A);
    world.onRemove(A, () => world.spawn(A));
    query.destroyAll();
    expect([[...world.query()], events]).toEqual([
      [2, 4, 5, 6],
      ["-1", "+5", "-3", "+6"],
    ]);
  });

  test("completes when a callback throws, and then throws", () => {
    const { world, A, query } = setUp();
    world.onRemove(A, boom);
    expectBoom(() => query.destroyAll());
    expect([...world.query()]).toEqual([2, 4]);
  });
});

describe.each([
  ["each", (query, visit) => query.each(visit)],
  ["for...of", loopOver],
])("%s", (_, walk) => {
  testSafeWalk(() => {
    const world = checkedWorld();
    const A = world.component("A");
    return {
      world,
      members: spawnSome(world, 40, A),
      walk: (visit) => walk(world.query(A), visit),
      spawnMember: () => world.spawn(A),
      leave: (e) => world.remove(e, A),
      join: (e) => world.add(e, A),
    };
  });
});

test("each passes its last argument on", () => {
  const out = [];
  setUp().query.each((e, list) => list.push(e), out);
  expect(out).toEqual([1, 3]);
});

test("runs that a callback has ended with an error are right the next time, in a step or not", () => {
  const world = new World({ capacity: 9 });
  const all = world.query();
  const listRuns = () => {
    const edges = [];
    all.runs((start, end) => edges.push(start, end));
    return edges;
  };
  const fail = () =>
    all.runs((start) => {
      world.destroy(start + 1);
      throw new Error("on purpose");
    });
  world.spawnMany(6, world.prefab());
  world.system("fail", fail);
  expect(() => world.step(1)).toThrow("on purpose");
  expect(listRuns()).toEqual([1, 2, 3, 7]);
  expect(world.spawn()).toBe(2);
  expect(fail).toThrow("on purpose");
  expect([world.spawn(), listRuns()]).toEqual([2, [1, 7]]);
});

describe("not, with several terms", () => {
  test("matches those with none of them, as not(anyOf(...)) does", () => {
    const world = checkedWorld();
    const [A, B] = ["A", "B"].map((name) => world.component(name));
    const heard = watch(world, not(A, B));
    for (const parts of [[A], [B], [A, B], []]) world.spawn(...parts);
    const neither = world.query(not(A, B));
    expect([...neither]).toEqual([4]);
    expect(neither).toBe(world.query(not(anyOf(B, A))));
    world.remove(2, B);
    world.add(4, B);
    expect([[...neither], heard]).toEqual([[2], ["+4", "+2", "-4"]]);
  });

  test("refuses none, and the index that map passes", () => {
    const terms = [checkedWorld().component("A")];
    expectError(() => not(), "INVALID_ARGUMENT", "terms in not");
    expectError(() => terms.map(not as never), "INVALID_ARGUMENT", "not(...terms)");
    expectError(() => terms.map(anyOf as never), "INVALID_ARGUMENT", "anyOf(...terms)");
  });
});
