import { NONE, not, Relation } from "hookwork";
import { describe, expect, test } from "vitest";
import { follow, visited } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { testSafeWalk } from "../../support/walk-suite.js";
import { checkedWorld, spawnSome, watch } from "../../support/worlds.js";

/** Entity 1 has the members 7, 6, 5, 4 and 3, in that order. Entity 2 has none. */
function setUp() {
  const world = checkedWorld();
  const holds = new Relation(world, "holds");
  spawnSome(world, 7);
  const members = [7, 6, 5, 4, 3];
  for (const e of members) holds.link(e, 1);
  const membersOf = (target) => visited((visit) => holds.each(target, visit));
  return { world, holds, members, membersOf };
}

test("link appends, and the list reads the same in every way", () => {
  const { holds, members, membersOf } = setUp();
  expect(membersOf(1)).toEqual(members);
  expect(follow(holds.first(1), (e) => holds.next(e))).toEqual(members);
  expect(follow(holds.last(1), (e) => holds.prev(e))).toEqual([3, 4, 5, 6, 7]);
  expect([holds.size, holds.count(1), holds.count(2), holds.tag]).toEqual([5, 5, 0, "holds"]);
  expect([holds.targetOf(5), holds.targetOf(1)]).toEqual([1, NONE]);
  expect([holds.has(5), holds.has(1)]).toEqual([true, false]);
});

test("link moves a member from its former place, and no observer hears of that", () => {
  const { world, holds, membersOf } = setUp();
  const events = watch(world, holds);
  holds.link(6, 2);
  holds.link(7, 1);
  expect([membersOf(1), membersOf(2), events]).toEqual([[5, 4, 3, 7], [6], []]);
});

test("a member leaves when it is unlinked or destroyed", () => {
  const { world, holds, membersOf } = setUp();
  expect([holds.unlink(6), holds.unlink(6), holds.targetOf(6)]).toEqual([true, false, NONE]);
  world.destroy(4);
  expect([membersOf(1), holds.count(1)]).toEqual([[7, 5, 3], 3]);
});

test("as a term it matches those that have a target", () => {
  const { world, holds } = setUp();
  expect([...world.query(holds)]).toEqual([3, 4, 5, 6, 7]);
  expect([...world.query(not(holds))]).toEqual([1, 2]);
});

test("each passes its last argument on", () => {
  const { holds, members } = setUp();
  const out = [];
  holds.each(1, (e, list) => list.push(e), out);
  expect(out).toEqual(members);
});

test("clearAndDispose unlinks each member of one target, and then calls back", () => {
  const { holds } = setUp();
  holds.link(7, 2);
  const targets = [];
  holds.clearAndDispose(1, (e) => targets.push(holds.targetOf(e)));
  expect([targets, holds.size]).toEqual([[NONE, NONE, NONE, NONE], 1]);
});

test("a cycle of any length is refused, and nothing moves", () => {
  const { holds, members, membersOf } = setUp();
  holds.link(2, 7);
  for (const target of [1, 7, 2]) {
    expectError(
      () => holds.link(1, target),
      "RELATION_CYCLE",
      '"holds"',
      `entity 1 to entity ${target}`,
    );
  }
  expectError(() => holds.link(7, 2), "RELATION_CYCLE");
  expectError(() => holds.link(3, 3), "RELATION_CYCLE");
  expect(membersOf(1)).toEqual(members);
});

test("two relations may point opposite ways", () => {
  const likes = new Relation(setUp().world, "likes");
  likes.link(1, 7);
  expect(likes.targetOf(1)).toBe(7);
});

test("a dead or out-of-range number has no target and no members, and cannot be linked", () => {
  const { world, holds, membersOf } = setUp();
  world.destroy(2);
  for (const e of [2, NONE, -1, 101]) {
    expect([holds.targetOf(e), holds.count(e), holds.first(e), holds.last(e)]).toEqual([
      0, 0, 0, 0,
    ]);
    expect([holds.has(e), holds.unlink(e), membersOf(e)]).toEqual([false, false, []]);
    expectError(() => holds.link(e, 1), "DEAD_ENTITY", '"holds"', `entity ${e}`);
    expectError(() => holds.link(7, e), "DEAD_ENTITY", '"holds"', `entity ${e}`);
  }
  expect(holds.targetOf(7)).toBe(1);
});

test("a handle or a fraction is refused everywhere", () => {
  const { world, holds } = setUp();
  for (const junk of [world.handle(7), 1.5]) {
    for (const method of ["has", "unlink", "targetOf", "count", "first", "next", "iteratorTo"]) {
      expectError(() => holds[method](junk), "INVALID_ENTITY", '"holds"');
    }
    expectError(() => holds.link(junk, 1), "INVALID_ENTITY");
    expectError(() => holds.link(2, junk), "INVALID_ENTITY");
  }
});

test("a bad policy, an unknown option and a name in use are refused", () => {
  const { world } = setUp();
  const define = (tag, options) => () => new Relation(world, tag, options);
  expectError(define("a", { onTargetDestroyed: "cascade" }), "INVALID_ARGUMENT", '"destroy"');
  expectError(define("a", { onDestroy: "destroy" }), "INVALID_ARGUMENT", '"onDestroy"');
  expectError(define("holds", {}), "DUPLICATE_NAME", '"holds"');
});

describe("a cursor", () => {
  test("moves among siblings, and comes back from past either end", () => {
    const { holds } = setUp();
    for (const e of [3, 4]) holds.link(e, 2);
    const cursor = holds.iteratorTo(3);
    expect([cursor.prev(), cursor.next(), cursor.next(), cursor.next()]).toEqual([0, 3, 4, 0]);
    expect([cursor.prev(), cursor.prev(), cursor.erase(), ...cursor]).toEqual([4, 3, 4, 4]);
  });

  test("needs an entity with a target", () => {
    expectError(() => setUp().holds.iteratorTo(1), "NOT_A_MEMBER", "Entity 1", '"holds"');
  });

  test("follows a move within the list, and goes stale with a move to another target", () => {
    const { holds } = setUp();
    const cursor = holds.iteratorTo(7);
    holds.link(7, 1);
    expect([...cursor]).toEqual([7]);
    holds.link(7, 2);
    expectError(() => cursor.next(), "STALE_CURSOR");
  });

  test("does not come back into the list of the next owner of its target's number", () => {
    const { world, holds } = setUp();
    const cursor = holds.iteratorTo(3);
    cursor.next();
    world.destroy(1);
    holds.link(2, world.spawn());
    expect(cursor.prev()).toBe(NONE);
  });
});

describe.each(["each", "clearAndDispose"])("%s", (method) => {
  function setUpWalk() {
    const { world, holds, members } = setUp();
    const join = (e) => (world.isAlive(1) && holds.link(e, 1), e);
    return {
      world,
      members,
      walk: (visit) => holds[method](1, visit),
      spawnMember: () => join(world.spawn()),
      leave: (e) => holds.link(e, 2),
      join,
    };
  }
  testSafeWalk(setUpWalk, { canStop: method === "each" });
});
