import { STOP, type World } from "hookwork";
import { expect, test } from "vitest";
import { ascending, visited, without } from "./collections.js";
import { boom, expectBoom } from "./errors.js";

export interface WalkScene {
  world: World;
  /** Five or more entities, in the order that `walk` visits them. */
  members: number[];
  walk(visit: (entity: number) => unknown): unknown;
  /** Spawns an entity that a later walk would visit. */
  spawnMember(): number;
  leave(entity: number): unknown;
  join(entity: number): unknown;
}

/** A `for...of` loop in the shape of `each`. */
export function loopOver(entities: Iterable<number>, visit: (entity: number) => unknown) {
  for (const e of entities) if (visit(e) === STOP) break;
}

/** Declares the promises that every safe walk makes. */
export function testSafeWalk(setUp: () => WalkScene, { canStop = true } = {}) {
  test("visits each member once, in order, whatever the callback returns", () => {
    const { members, walk } = setUp();
    expect(visited(walk, (_, i) => [false, null, 0, true][i])).toEqual(members);
  });

  test("skips no one when each destroys itself", () => {
    const { world, members, walk } = setUp();
    expect(visited(walk, world.destroy)).toEqual(members);
    expect(members.filter((e) => world.isAlive(e))).toEqual([]);
  });

  test.each([0, 1, 2, 4])(
    "skips only member %i, if not yet seen, when the second destroys it",
    (n) => {
      const { world, members, walk } = setUp();
      const seen = visited(walk, (_, i) => i === 1 && world.destroy(members[n]));
      expect(seen).toEqual(n > 1 ? without(members, members[n]) : members);
    },
  );

  test("skips members that left, even those that came back", () => {
    const { world, members, walk, leave, join } = setUp();
    const [a, b, c] = members;
    const seen = visited(walk, (_, i) => {
      if (i > 0) return;
      [c, b, a].forEach((e) => leave(e));
      [a, c].forEach((e) => join(e));
      world.check();
    });
    expect(seen).toEqual(without(members, b, c));
  });

  test("visits none of the members that it spawns", () => {
    const { members, walk, spawnMember } = setUp();
    expect(visited(walk, spawnMember)).toEqual(members);
  });

  test("ends when the world is cleared and refilled", () => {
    const { world, members, walk, spawnMember } = setUp();
    const seen = visited(walk, () => {
      world.clear();
      spawnMember();
    });
    expect(seen).toEqual([members[0]]);
  });

  test("keeps a freed number from reuse until it ends", () => {
    const { world, members, walk } = setUp();
    const spawned = [];
    walk((e) => world.destroy(e) && spawned.push(world.spawn()));
    expect(spawned.filter((e) => members.includes(e))).toEqual([]);
    expect(members.map(() => world.spawn())).toEqual(ascending(members));
  });

  test("sees what a walk inside it destroyed", () => {
    const { world, members, walk } = setUp();
    const seen = visited(walk, (first) => walk((e) => e !== first && world.destroy(e)));
    expect(seen).toEqual([members[0]]);
  });

  test("lets an error through, and is over then", () => {
    const { world, members, walk } = setUp();
    expectBoom(() => walk((e) => world.destroy(e) && boom()));
    expect(world.spawn()).toBe(members[0]);
    expect(ascending(visited(walk))).toEqual(ascending(members.slice(1)));
  });

  if (!canStop) return;
  test("stops early when told to, and is over then", () => {
    const { world, members, walk } = setUp();
    expect(visited(walk, (_, i) => i === 1 && STOP)).toEqual(members.slice(0, 2));
    world.destroy(members[0]);
    expect(world.spawn()).toBe(members[0]);
  });
}
