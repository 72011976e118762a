import { NONE } from "hookwork";
import { expect, test } from "vitest";
import { visited } from "../../support/collections.js";
import { attempt, boom, expectBoom, expectError } from "../../support/errors.js";
import { watch } from "../../support/worlds.js";
import { forest } from "./scene.js";

test("linkFront, insertBefore and insertAfter place newcomers, siblings and others' members", () => {
  const { childOf, membersOf } = forest();
  childOf.linkFront(10, 1);
  childOf.insertBefore(5, 3);
  childOf.insertAfter(5, 8);
  childOf.insertAfter(4, 4);
  childOf.insertBefore(10, 10);
  expect([membersOf(1), membersOf(9)]).toEqual([[10, 3, 5, 8, 4], []]);
});

test("observers of one target hear of a change of target, and not of rearranging", () => {
  const { world, childOf } = forest();
  const events = watch(world, childOf.to(1));
  childOf.insertBefore(4, 8);
  childOf.linkFront(3, 1);
  childOf.swapMembers(3, 4);
  childOf.reverse(1);
  childOf.sort(1, (a, b) => a - b);
  childOf.insertAfter(7, 4);
  expect(events).toEqual(["+8", "-4"]);
});

test("an entity stays where it was if an observer unlinks the sibling that it was to join", () => {
  const { world, childOf } = forest();
  world.onRemove(childOf.to(9), () => childOf.unlink(4));
  expectError(() => childOf.insertBefore(4, 8), "NOT_A_MEMBER", "observer", "entity 4");
  expect(childOf.targetOf(8)).toBe(9);
});

test("a bad place is refused, and nothing moves", () => {
  const { world, childOf } = forest();
  const before = childOf.ids.slice(0, childOf.collect());
  for (const method of ["insertBefore", "insertAfter", "swapMembers"]) {
    expectError(() => childOf[method](10, 4), "NOT_A_MEMBER", "Entity 10");
    expectError(() => childOf[method](NONE, 4), "DEAD_ENTITY");
    expectError(() => childOf[method](world.handle(5), 4), "INVALID_ENTITY");
  }
  expectError(() => childOf.linkFront(4, world.handle(5)), "INVALID_ENTITY");
  expectError(() => childOf.insertAfter(7, 5), "RELATION_CYCLE");
  expectError(() => childOf.swapMembers(4, 8), "NOT_A_MEMBER", "siblings");
  expectBoom(() => childOf.sort(1, boom));
  expectError(() => childOf.sort(1, () => Number(world.destroy(4))), "REENTRANT_CALL");
  expect(childOf.ids.slice(0, childOf.collect())).toEqual(before);
});

test("a comparator that tries to rearrange another list does not derail the sort", () => {
  const { childOf, membersOf } = forest();
  childOf.sort(1, (a, b) => (attempt(() => childOf.reverse(5)), a - b));
  expect([...membersOf(1), ...membersOf(5)]).toEqual([3, 4, 5, 7, 6]);
});

test("a sort that changes nothing hides no one from a walk, and keeps cursors", () => {
  const { childOf } = forest();
  const cursor = childOf.iteratorTo(4);
  const sort = (e) => childOf.sort(e, (a, b) => b - a);
  expect(visited((visit) => childOf.eachDescendant(1, visit), sort)).toEqual([5, 7, 6, 4, 3, 2]);
  childOf.reverse(1);
  expect([...cursor]).toEqual([4, 5]);
});
