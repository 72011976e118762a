import fc from "fast-check";
import { List, NONE } from "hookwork";
import { expect, test } from "vitest";
import { without } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { forAll, PATIENT, upTo } from "../../support/property.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";

/** A list that holds 1, 2 and 3, in a world where 4 is alive too. */
function setUp(options = {}) {
  const world = checkedWorld();
  const list = new List(world, "list", options);
  spawnSome(world, 3, list);
  world.spawn();
  return { world, list };
}

test.each([
  ["insert", [4], [1, 2, 3, 4]],
  ["pushBack", [4], [1, 2, 3, 4]],
  ["pushBack", [1], [2, 3, 1]],
  ["pushFront", [4], [4, 1, 2, 3]],
  ["pushFront", [3], [3, 1, 2]],
  ["pushFront", [1], [1, 2, 3]],
  ["insertBefore", [2, 4], [1, 4, 2, 3]],
  ["insertBefore", [1, 3], [3, 1, 2]],
  ["insertBefore", [2, 2], [1, 2, 3]],
  ["insertBefore", [NONE, 1], [2, 3, 1]],
  ["insertAfter", [2, 4], [1, 2, 4, 3]],
  ["insertAfter", [3, 1], [2, 3, 1]],
  ["insertAfter", [1, 2], [1, 2, 3]],
  ["insertAfter", [2, 2], [1, 2, 3]],
  ["insertAfter", [NONE, 3], [3, 1, 2]],
])("%s with %j turns [1,2,3] into %j", (method, args, members) => {
  const { list } = setUp();
  list[method](...args);
  expectMembers(list, members);
});

test("pops return the entity at each end, alive, and then NONE", () => {
  const { world, list } = setUp();
  expect([list.popBack(), list.popFront(), list.popBack()]).toEqual([3, 1, 2]);
  expect([list.popBack(), list.popFront(), world.size]).toEqual([NONE, NONE, 4]);
});

test("pops work on a list with a where", () => {
  const list = new List(setUp().world, "everyone", { where: [] });
  expect(list.popFront()).toBe(1);
  expectMembers(list, [2, 3, 4]);
});

test.each(["insertBefore", "insertAfter"])("%s needs a member and a living entity", (method) => {
  const { list } = setUp();
  expectError(() => list[method](4, 1), "NOT_A_MEMBER", "Entity 4", '"list"');
  expectError(() => list[method](1, 9), "DEAD_ENTITY", "entity 9");
  expectMembers(list, [1, 2, 3]);
});

test("in safe mode a member cannot be placed again", () => {
  const { list } = setUp({ mode: "safe" });
  expectError(() => list.pushBack(1), "ALREADY_LINKED");
  expectMembers(list, [1, 2, 3]);
});

test("an entity goes to the back if an observer erases the member that it was to precede", () => {
  const { world, list } = setUp();
  const other = new List(world, "other", { hook: list.hook });
  other.insert(4);
  world.onRemove(other, () => list.erase(2));
  list.insertBefore(2, 4);
  expectMembers(list, [1, 3, 4]);
});

test("any run of placements and erasures gives the order of an array", PATIENT, () => {
  const method = fc.constantFrom("insertBefore", "insertAfter", "erase");
  forAll(upTo(30, fc.tuple(method, fc.integer({ min: 1, max: 4 }), fc.nat(4))), 100, (moves) => {
    const { list } = setUp();
    let members = [1, 2, 3];
    for (const [method, e, index] of moves) {
      members = without(members, e);
      const at = members[index] ?? NONE;
      if (method === "erase") list.erase(e);
      else list[method](at, e);
      if (method === "insertBefore") members.splice(index, 0, e);
      if (method === "insertAfter") members.splice(at === NONE ? 0 : index + 1, 0, e);
      expectMembers(list, members);
    }
  });
});
