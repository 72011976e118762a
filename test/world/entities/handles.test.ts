import { NONE } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { checkedWorld, gameWorld } from "../../support/worlds.js";

test("a handle lies above every entity, and resolves to its own while that lives", () => {
  const world = checkedWorld();
  const e = world.spawn();
  const handle = world.handle(e);
  expect(handle).toBeGreaterThan(2 ** 24 - 1);
  expect([world.resolve(handle), world.handle(e)]).toEqual([e, handle]);
});

test("a handle resolves to NONE however often its number is reused", () => {
  const world = checkedWorld();
  const handle = world.handle(world.spawn());
  const answers = new Set();
  for (let i = 0; i < 70_000; i++) {
    world.destroy(1);
    answers.add(world.resolve(handle));
    world.spawn();
    answers.add(world.resolve(handle));
  }
  expect([...answers, world.resolve(world.handle(1))]).toEqual([NONE, 1]);
});

test("a handle resolves to NONE after a clear", () => {
  const world = checkedWorld();
  const handle = world.handle(world.spawn());
  world.clear();
  world.spawn();
  expect(world.resolve(handle)).toBe(NONE);
});

test("a handle where an entity belongs is refused, with the remedy", () => {
  const { world, Health, Follow } = gameWorld();
  const handle = world.handle(world.spawn(Health));
  const calls = [
    () => world.isAlive(handle),
    () => world.destroy(handle),
    () => world.add(handle, Health),
    () => world.add(1, Follow, { target: handle }),
  ];
  for (const call of calls) expectError(call, "INVALID_ENTITY", handle, "world.resolve");
  world.destroy(1);
  expect(world.isAlive(handle)).toBe(false);
});

test("resolve passes NONE through, and refuses an entity or junk", () => {
  const world = checkedWorld();
  expect(world.resolve(NONE)).toBe(NONE);
  for (const junk of [world.spawn(), -1, 2 ** 24 + 0.5, NaN, undefined, 5n]) {
    expectError(() => world.resolve(junk), "INVALID_ARGUMENT", "world.handle");
  }
});
