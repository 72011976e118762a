import { readFileSync } from "node:fs";
import { checksum, load, loadJSON, NONE } from "hookwork";
import { expect, test } from "vitest";
import { follow, visited } from "../support/collections.js";
import { defineGame, ODD, play } from "./fixtures/format-1.js";
import { expectSame } from "./replicas.js";

test.each([
  ["format-1.hookwork", load],
  ["format-1.json", loadJSON],
])("%s opens whole", (file, open) => {
  const game = defineGame({ capacity: 50, seed: 1 });
  const { world, Unit, owes } = game;
  const bytes = readFileSync(new URL(`fixtures/${file}`, import.meta.url));
  expect(open(world, bytes, { version: 3 })).toMatchObject({ version: 3, dropped: [] });
  const original = play();
  expectSame(world, original.world);
  expect(checksum(world)).toBe(1933130045);

  expect([[...world.query()], world.tick, world.time]).toEqual([[1, 3, 4, 5], 1, 0.25]);
  expect(world.handle(1)).toBe(original.world.handle(1));
  expect([world.get(1, game.Odd), world.has(1, game.Frozen)]).toEqual([ODD, true]);
  expect(world.get(3, Unit)).toEqual({ name: "zed", rank: 0, x: 100, y: 1, radius: 1, boss: 1 });

  expect([[...game.list], [...game.stack]]).toEqual([
    [5, 1, 3],
    [5, 1, 4, 3],
  ]);
  expect([game.names.find("cy"), game.names.find("zed"), game.ranks.count(7)]).toEqual([
    3,
    NONE,
    4,
  ]);
  for (const queue of [game.treap, game.heap]) {
    expect(follow(queue.pop(), () => queue.pop())).toEqual([5, 1, 4, 3]);
  }
  const near = ({ grid, balls }: typeof game) => [
    visited((visit) => grid.eachInRadius(3, 1, 3, visit)),
    visited((visit) => balls.eachInRadius(3, 1, 1, 3, visit)),
  ];
  expect(near(game)).toEqual(near(original));
  expect(near(game)[0]).toEqual([3, 4, 1, 5]);
  expect(game.pile.structure.items).toEqual([3, 4, 1, 5]);
  expect(visited((visit) => game.childOf.each(1, visit))).toEqual([5, 4, 3]);
  expect(
    visited((visit) => owes.eachTo(1, visit)).map((edge) => [edge, owes.data.amount[edge]]),
  ).toEqual([
    [2, 2.5],
    [3, 4],
  ]);
  expect([game.readers.map(({ size }) => size), game.alarm.value]).toEqual([[1, 2], 5]);

  world.step(0.5);
  expect([{ ...game.Match }, game.turns]).toEqual([{ score: 13, leader: 5 }, [0.75]]);
  expect([world.spawn(), world.random()]).toEqual([2, original.world.random()]);
});
