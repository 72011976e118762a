import { anyOf, List, NONE, not, RedBlackTree } from "hookwork";
import { describe, expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { watch } from "../../support/worlds.js";
import { LISTS, setUp } from "./scene.js";

const ALL = [1, 2, 3, 4, 5];

describe.each(LISTS)("$name", (Kind) => {
  test("splice takes one member, a range, or everything", () => {
    const { list, create, holds } = setUp(Kind);
    const other = create("other", [6, 7]);
    const counts = [other.splice(7, list, 2), other.splice(6, list, 3, 4), other.splice(0, list)];
    expect(counts).toEqual([1, 2, 2]);
    holds([3, 4, 6, 2, 7, 1, 5], other);
    holds([]);
  });

  test("splice refuses a backward range, a place inside it, and a non-member", () => {
    const { list, create, holds } = setUp(Kind);
    const other = create("other", [6, 3]);
    expectError(() => other.splice(NONE, list, 4, 2), "INVALID_ARGUMENT", "earlier");
    expectError(() => list.splice(3, list, 2, 4), "INVALID_ARGUMENT", "entity 3", "inside");
    expectError(() => other.splice(3, list), "INVALID_ARGUMENT", "entity 3", "inside");
    expectError(() => other.splice(NONE, list, undefined, 2), "INVALID_ARGUMENT", "start");
    expectError(() => other.splice(1, list), "NOT_A_MEMBER", '"other"');
    expectError(() => other.splice(NONE, list, 6), "NOT_A_MEMBER", '"list"');
    holds(ALL);
  });

  test("a cursor goes stale when its member goes to the other list, unless it is in both", () => {
    const { list, create } = setUp(Kind);
    const [gone, kept] = [list.iteratorTo(1), list.iteratorTo(2)];
    list.swap(create("other", [2, 6]));
    expectError(() => gone.entity, "STALE_CURSOR");
    expect([...kept]).toEqual([2, 6]);
  });

  test("observers hear of each entity once, at its place, and see no gap between the lists", () => {
    const { world, list, create } = setUp(Kind);
    const other = create("other", [6]);
    const [left, either] = [list, anyOf(list, other)].map((term) => watch(world, term));
    const followers: number[] = [];
    world.onAdd(other, (e) => followers.push(other.next(e)));
    other.splice(6, list, 2, 3);
    expect([left, either, followers]).toEqual([["-2", "-3"], [], [6, 6]]);
  });

  test("a where that refuses one entity refuses them all", () => {
    const { world, Card, list, create, byRank, holds } = setUp(Kind);
    const cards = create("cards", [6], { where: [Card] });
    world.remove(4, Card);
    expectError(() => cards.splice(NONE, list), "WHERE_MISMATCH", "Entity 4");
    expectError(() => cards.merge(list, byRank), "WHERE_MISMATCH", "Entity 4");
    expectError(() => list.swap(cards), "WHERE_MISMATCH", "Entity 4");
    expectError(() => cards.swap(list), "WHERE_MISMATCH", "Entity 4");
    expectError(() => cards.assign([1, 4]), "WHERE_MISMATCH", "Entity 4");
    holds(ALL);
    holds([6], cards);
  });

  test("a list of those that are not in the source takes them at the place given", () => {
    const { world, list, holds } = setUp(Kind);
    const rest = new Kind(world, "rest", { where: [not(list)] });
    rest.splice(7, list, 2, 3);
    holds([6, 2, 3, 7, 8, 9], rest);
    list.swap(rest);
    holds([6, 2, 3, 7, 8, 9]);
    holds([1, 4, 5], rest);
  });

  test("a list that needs its members in the source refuses them, however indirectly", () => {
    const { world, list, holds } = setUp(Kind);
    const mirror = new Kind(world, "mirror", { where: [list] });
    const echo = new Kind(world, "echo", { where: [mirror] });
    echo.erase(2);
    expectError(() => mirror.splice(NONE, list), "WHERE_MISMATCH", '"mirror"', '"list"');
    expectError(() => echo.splice(NONE, list, 2), "WHERE_MISMATCH", '"echo"', '"list"');
    holds(ALL);
    holds([1, 3, 4, 5], echo);
  });

  test("an entity leaves a third list on the target's hook, unless that is in safe mode", () => {
    const { list, create, hook, holds } = setUp(Kind);
    const third = create("third", [2], { hook });
    create("pinning", [4], { hook, mode: "safe" });
    const other = create("other", [], { hook });
    expectError(() => other.splice(NONE, list), "ALREADY_LINKED", "Entity 4", '"pinning"');
    holds(ALL);
    other.splice(NONE, list, 1, 3);
    holds([4, 5]);
    holds([], third);
  });

  test("a container that follows the target can refuse the whole call", () => {
    const { world, Card, list, create, rank, holds } = setUp(Kind);
    const other = create("other", []);
    new RedBlackTree(world, "index", { key: Card.rank, where: [other] });
    rank(1, 2, NaN);
    expectError(() => other.splice(NONE, list), "INVALID_KEY", '"index"');
    holds(ALL);
  });

  test("an entity whose key clashes with that of another on the move stays behind", () => {
    const { world, Card, list, create, rank, holds } = setUp(Kind);
    const other = create("other", []);
    new RedBlackTree(world, "index", { key: Card.rank, unique: true, where: [other] });
    rank(1, 2, 1, 4, 5);
    expectError(() => other.splice(NONE, list), "DUPLICATE_KEY");
    holds([3]);
    holds([1, 2, 4, 5], other);
  });

  test.each([undefined, []])("a swap ends before an observer's error (where: %j)", (where) => {
    const { world, list, create, holds } = setUp(Kind);
    const other = create("other", [6, 7], { where });
    world.onAdd(other, boom);
    world.onRemove(other, boom);
    expectBoom(() => list.swap(other));
    holds([6, 7]);
    holds(ALL, other);
  });

  test("a merge stays sorted when an observer destroys members of both lists", () => {
    const { world, list, create, rank, byRank, holds } = setUp(Kind);
    const other = create("other", [6, 7, 8, 9]);
    rank(10, 20, 30, 40, 50, 5, 15, 25, 35);
    world.onAdd(list, (e) => e === 6 && [2, 8].forEach(world.destroy));
    list.merge(other, byRank);
    holds([6, 1, 7, 3, 9, 4, 5]);
  });

  test("an entity that an observer bars from the target stays in the source", () => {
    const { world, Card, list, create, holds } = setUp(Kind);
    const cards = create("cards", [], { where: [Card] });
    world.onAdd(cards, () => world.remove(3, Card));
    expectError(() => cards.splice(NONE, list), "WHERE_MISMATCH", "Entity 3");
    holds([3]);
  });

  test("a list may be the target of one transfer inside another", () => {
    const { world, list, create, holds } = setUp(Kind);
    const [other, third] = [create("other", [6, 7]), new List(world, "third")];
    third.pushBack(8);
    world.onRemove(other, () => list.splice(1, third));
    list.splice(NONE, other);
    holds([8, ...ALL, 6, 7]);
  });

  test.each([undefined, []])("an observer cannot transfer a leaver back (where: %j)", (where) => {
    const { world, list, create, holds } = setUp(Kind);
    const other = create("other", where ? [] : [2], { where });
    const counts: number[] = [];
    world.onRemove(list, (e) => counts.push(list.splice(NONE, other, e)));
    expect([other.splice(NONE, list, 2), counts]).toEqual([1, [0]]);
    holds([1, 3, 4, 5]);
    holds([2], other);
  });

  test("an entity that is sent back by way of a third list stays in that", () => {
    const { world, list, create, holds } = setUp(Kind);
    const [other, third] = [create("other", [2]), create("third", [])];
    world.onRemove(list, () => third.splice(NONE, other) && list.splice(NONE, third));
    other.splice(NONE, list, 2);
    holds([1, 3, 4, 5]);
    holds([2], third);
  });

  test("an observer may transfer an entity back once it has left", () => {
    const { world, list, create, holds } = setUp(Kind);
    const other = create("other", [2]);
    world.onAdd(not(list), (e) => (list.pushFront(e), list.splice(NONE, other)));
    other.splice(NONE, list, 2);
    holds([1, 3, 4, 5, 2]);
    holds([], other);
  });

  test("an entity that an observer puts in the target still leaves the source", () => {
    const { world, list, create, holds } = setUp(Kind);
    const other = create("other", []);
    world.onRemove(list, (e) => other.insert(e));
    expect(other.splice(NONE, list)).toBe(5);
    holds([]);
    holds(ALL, other);
  });

  test("assign erases and disposes of every former member before it throws", () => {
    const { world, list, holds } = setUp(Kind);
    const disposed: number[] = [];
    world.onRemove(list, boom);
    expectBoom(() => list.assignAndDispose([6, 4], (e) => (disposed.push(e), boom())));
    holds([6, 4]);
    expect(disposed).toEqual([1, 2, 3, 5]);
  });

  test("assign keeps only the former member that another container refuses", () => {
    const { world, Card, list, rank, holds } = setUp(Kind);
    new RedBlackTree(world, "index", { key: Card.rank, where: [not(list)] });
    rank(1, NaN);
    expectError(() => list.assign([4]), "INVALID_KEY", '"index"');
    holds([2, 4]);
  });

  test("leaving the source is checked beforehand for an entity that also leaves a third list", () => {
    const { world, Card, list, create, hook, rank, holds } = setUp(Kind);
    const [third, other] = [create("third", [2], { hook }), create("other", [], { hook })];
    new RedBlackTree(world, "index", { key: Card.rank, where: [not(list)] });
    rank(1, NaN);
    expectError(() => other.splice(NONE, list), "INVALID_KEY", '"index"');
    holds(ALL);
    holds([2], third);
  });
});
