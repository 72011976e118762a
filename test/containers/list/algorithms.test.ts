import { List, NONE, STOP, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { visited } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { loopOver, testSafeWalk } from "../../support/walk-suite.js";
import { LISTS, setUp } from "./scene.js";

describe.each(LISTS)("$name", (Kind) => {
  test.each([
    ["rotate", [1], [2, 3, 4, 5, 1]],
    ["rotate", [-2], [4, 5, 1, 2, 3]],
    ["rotate", [2 ** 40 + 1], [3, 4, 5, 1, 2]],
    ["swapMembers", [3, 2], [1, 3, 2, 4, 5]],
    ["insertRange", [2, new Set([7, 5])], [1, 7, 5, 2, 3, 4]],
    ["insertRange", [2, Int32Array.of(6, 2, 7)], [1, 6, 2, 7, 3, 4, 5]],
    ["assign", [[6, 2, 6]], [2, 6]],
    ["eraseRange", [2, 4], [1, 5]],
  ])("%s with %j turns 1 to 5 into %j", (method, args, members) => {
    const { list, holds } = setUp(Kind);
    list[method](...args);
    holds(members);
  });

  test("an empty list takes every call, and a range from its first to its last", () => {
    const { list, create, byRank, holds } = setUp(Kind);
    const empty = create("empty", []);
    empty.sort(byRank);
    empty.reverse();
    empty.rotate(-3);
    expect(empty.unique(boom) + empty.eraseRange(empty.first(), empty.last())).toBe(0);
    expect(list.splice(2, empty, empty.first(), empty.last())).toBe(0);
    expect(empty.popFrontAndDispose(boom)).toBe(NONE);
    holds([], empty);
  });

  test("sort keeps equal infinities in their order", () => {
    const { list, rank, byRank, holds } = setUp(Kind);
    rank(Infinity, 1, Infinity, 0, 1);
    list.sort(byRank);
    holds([4, 2, 5, 1, 3]);
  });

  test("a walk goes on to the members that a sort did not have to move", () => {
    const { list, rank, byRank, holds } = setUp(Kind);
    rank(1, 2, 9, 4, 5);
    expect(visited(list.each.bind(list), () => list.sort(byRank))).toEqual([1, 2, 4, 5]);
    holds([1, 2, 4, 5, 3]);
  });

  test("a cursor follows its member through every reordering", () => {
    const { list, create, byRank } = setUp(Kind);
    const cursor = list.iteratorTo(2);
    list.reverse();
    list.sort(byRank);
    list.rotate(1);
    list.merge(create("other", [6]), byRank);
    list.splice(4, list, 2, 1);
    expect([...cursor]).toEqual([2, 1, 4, 3, 5, 6]);
  });

  test("unique compares each member with the last that it kept", () => {
    const { world, list, holds } = setUp(Kind);
    expect(list.uniqueAndDispose((kept, e) => e - kept < 2, world.destroy)).toBe(2);
    holds([1, 3, 5]);
    expect(world.size).toBe(7);
  });

  test("assign disposes only of those that leave, once the new members are in", () => {
    const { list } = setUp(Kind);
    const calls: unknown[] = [];
    list.assignAndDispose([6, 4, 2, 1], (e) => calls.push([e, list.has(e), list.has(6)]));
    expect(calls).toEqual([3, 5].map((e) => [e, false, true]));
  });

  test("assign may be given the list itself, or a generator that spawns", () => {
    const { world, list, holds } = setUp(Kind, { mode: "safe" });
    list.assign(list);
    list.assign(
      (function* () {
        yield* list;
        yield world.spawn();
      })(),
    );
    holds([1, 2, 3, 4, 5, 10]);
  });

  test("lists compare as words do", () => {
    const { list, create, byRank } = setUp(Kind);
    const others = [[1, 2, 3, 4, 5], [1, 2], [1, 3], [5, 4, 3, 2, 1], []].map((members, i) =>
      create(`other${i}`, members),
    );
    expect(others.map((other) => list.compare(other))).toEqual([0, 1, -1, -1, 1]);
    expect(others.map((other) => list.compare(other, byRank))).toEqual([0, 1, 1, 0, 1]);
    expect(others.filter((other) => list.equals(other))).toEqual([others[0]]);
    expect(others.filter((other) => list.equals(other, () => true))).toHaveLength(2);
  });

  test("lists of two worlds can be compared, while neither changes", () => {
    const [{ list }, twin] = [setUp(Kind), setUp(Kind)];
    expect(list.equals(twin.list)).toBe(true);
    expectError(() => list.equals(twin.list, twin.world.destroy), "REENTRANT_CALL");
  });

  describe.each(["sort", "merge", "unique", "equals", "compare"])("the function of %s", (name) => {
    function callWith(fn: (scene: ReturnType<typeof setUp>) => unknown) {
      const scene = setUp(Kind);
      const other = scene.create("other", [6, 7, 8, 9, 1]);
      let calls = 0;
      const late = () => (++calls < 3 ? +(name !== "compare") : fn(scene));
      try {
        if (name === "sort" || name === "unique") scene.list[name](late);
        else scene.list[name](other, late);
      } finally {
        scene.holds([1, 2, 3, 4, 5]);
        scene.holds([6, 7, 8, 9, 1], other);
      }
    }

    test("changes nothing if it throws", () => expectBoom(() => callWith(boom)));

    test("may not change the list", () => {
      expectError(() => callWith(({ list }) => list.reverse()), "REENTRANT_CALL");
      expectError(() => callWith(({ list }) => list.assign([])), "REENTRANT_CALL");
    });

    if (name === "unique" || name === "equals") return;
    test("must return a number", () => {
      expectError(() => callWith(() => true), "INVALID_KEY", '"list"', "true");
    });
  });

  test.each([
    ["eraseRange", [4, 2], "INVALID_ARGUMENT", "entity 4 to entity 2"],
    ["eraseRange", [2, 6], "NOT_A_MEMBER", "Entity 6"],
    ["eraseRange", [NONE, NONE], "DEAD_ENTITY", "entity 0"],
    ["eraseRangeAndDispose", [1, 2], "INVALID_ARGUMENT", "disposer"],
    ["insertRange", [6, [7]], "NOT_A_MEMBER", "Entity 6"],
    ["insertRange", [1, [7, 50]], "DEAD_ENTITY", "entity 50"],
    ["insertRange", [1, [7, 1.5]], "INVALID_ENTITY", "1.5"],
    ["assign", [7], "INVALID_ARGUMENT", "iterable"],
    ["assign", [[6, "7"]], "INVALID_ENTITY", '"7"'],
    ["assignAndDispose", [[6]], "INVALID_ARGUMENT", "disposer"],
    ["swapMembers", [1, 6], "NOT_A_MEMBER", "Entity 6"],
    ["rotate", [0.5], "INVALID_ARGUMENT", "whole number"],
    ["sort", [], "INVALID_ARGUMENT", "comparator"],
    ["unique", [], "INVALID_ARGUMENT", "equality"],
    ["popFrontAndDispose", [], "INVALID_ARGUMENT", "disposer"],
    ["swap", [[1]], "INVALID_ARGUMENT", "a List or a ForwardList"],
    ["equals", [[1]], "INVALID_ARGUMENT", "a List or a ForwardList"],
  ] as const)("%s refuses %j, and changes nothing", (method, args, code, mention) => {
    const { list, holds } = setUp(Kind);
    expectError(() => Reflect.apply(list[method], list, args), code, mention);
    holds([1, 2, 3, 4, 5]);
  });

  test("in safe mode no entity may be given twice, nor a member to insertRange", () => {
    const { list, holds } = setUp(Kind, { mode: "safe" });
    expectError(() => list.insertRange(NONE, [6, 2]), "ALREADY_LINKED", "Entity 2");
    expectError(() => list.assign([6, 7, 6]), "ALREADY_LINKED", "Entity 6", "twice");
    holds([1, 2, 3, 4, 5]);
  });

  test("splice, merge and swap refuse a list of another world", () => {
    const { list, byRank } = setUp(Kind);
    const foreign = new Kind(new World({ capacity: 1 }), "foreign");
    expectError(() => list.splice(NONE, foreign), "WRONG_WORLD", '"foreign"');
    expectError(() => list.merge(foreign, byRank), "WRONG_WORLD", '"foreign"');
    expectError(() => list.swap(foreign), "WRONG_WORLD", '"foreign"');
  });
});

describe.each([
  ["eachReverse", (list: List, visit) => list.eachReverse(visit)],
  ["reversed", (list: List, visit) => loopOver(list.reversed(), visit)],
])("%s", (_, walk) => {
  testSafeWalk(() => {
    const { world, list } = setUp(List);
    return {
      world,
      members: [5, 4, 3, 2, 1],
      walk: (visit) => walk(list as List, visit),
      spawnMember: () => list.insert(world.spawn()),
      leave: (e) => list.erase(e),
      join: (e) => list.pushFront(e),
    };
  });
});

test("eachReverse passes its last argument on", () => {
  const seen: number[] = [];
  (setUp(List).list as List).eachReverse((e, out) => out.push(e) === 2 && STOP, seen);
  expect(seen).toEqual([5, 4]);
});

test("the disposing pops return what they disposed of", () => {
  const { world, list, holds } = setUp(List);
  expect(list.popFrontAndDispose(world.destroy)).toBe(1);
  expect((list as List).popBackAndDispose(world.destroy)).toBe(5);
  holds([2, 3, 4]);
  expect(world.size).toBe(7);
});
