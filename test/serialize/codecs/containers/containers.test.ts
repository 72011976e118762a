import fc from "fast-check";
import { checksum, Hook, List, restore, snapshot } from "hookwork";
import { describe, expect, test } from "vitest";
import { columnOf, sheetOf } from "../../../../src/serialize/model/sheet.js";
import { ascending, sortedBy } from "../../../support/collections.js";
import { attempt, expectError } from "../../../support/errors.js";
import { dataFor, KINDS } from "../../../support/kinds.js";
import { expectMembers } from "../../../support/members.js";
import { die, forAll, PATIENT, upTo, weighted } from "../../../support/property.js";
import { watch } from "../../../support/worlds.js";
import { expectSame, transfer } from "../../replicas.js";
import {
  futureOf,
  lookAt,
  play,
  sceneOf,
  sheetsOfSubject,
  transferEdited,
  WEIGHTS,
} from "./container-scenes.js";

const operations = upTo(40, fc.tuple(weighted(WEIGHTS), die, fc.nat(12)));
const options = fc.constantFrom({}, { where: [] });
const histories = fc.tuple(options, operations, operations, operations);

// What a custom container keeps is up to its structure: see custom.test.ts.
const kinds = KINDS.filter(({ name }) => !name.startsWith("Custom"));

describe.each(kinds)("$name", (kind) => {
  const inOrder = ({ Data }: ReturnType<typeof sceneOf>, inserted: number[]) =>
    sortedBy(inserted, (e) => kind.rank(e, Data.x[e]));

  test("goes on after a restore as if nothing had come between", PATIENT, () => {
    forAll(histories, 12, ([options, past, detour, future]) => {
      const [scene, twin] = [sceneOf(kind, options), sceneOf(kind, options)];
      const reused = snapshot(scene.world);
      for (const each of [scene, twin]) play(each, past);
      const saved = snapshot(scene.world, reused);
      const expected = futureOf(twin, future);
      play(scene, detour);
      for (let i = 0; i < 2; i++) {
        restore(scene.world, saved);
        expect(futureOf(scene, future)).toEqual(expected);
      }
    });
  });

  test("goes on as saved in a used world that is larger, and has another seed", PATIENT, () => {
    forAll(histories, 12, ([options, past, other, future]) => {
      const from = sceneOf(kind, options, { seed: 1 });
      const to = sceneOf(kind, options, { seed: 2, capacity: 300 });
      play(from, past);
      play(to, other);
      transfer(from.world, to.world);
      expectSame(from.world, to.world);
      expect(futureOf(to, future)).toEqual(futureOf(from, future));
      expectSame(from.world, to.world);
    });
  });

  test("is as it was after a load that fails", PATIENT, () => {
    forAll(histories, 4, ([options, past, other, future]) => {
      const [scene, twin, source] = [1, 1, 2].map((seed) => sceneOf(kind, options, { seed }));
      for (const each of [scene, twin]) play(each, past);
      play(source, other);
      // These two are adopted last, and clash.
      const hook = new Hook(scene.world, "hook");
      source.world.spawn(new List(source.world, "a"), new List(source.world, "b"));
      for (const tag of ["a", "b"]) new List(scene.world, tag, { hook });
      expectError(() => transfer(source.world, scene.world), "ALREADY_LINKED", '"a"', '"b"');
      expect(futureOf(scene, future)).toEqual(futureOf(twin, future));
    });
  });

  test("gives the same numbers and the same order when spawns are rolled back and repeated", () => {
    const { world, container, add } = sceneOf(kind);
    const [a, , c] = add(5, 3, 8, 1);
    world.destroy(c);
    world.destroy(a);
    const saved = snapshot(world);
    const first = [add(7, 2, 9), [...container]];
    restore(world, saved);
    expect([add(7, 2, 9), [...container]]).toEqual(first);
    expect(first[0]).toEqual([1, 3, 5]);
  });

  test("keeps out a match of its where that was erased, and goes on following", () => {
    const [from, to] = [0, 1].map(() => sceneOf(kind, { where: [] }));
    const [a, b] = from.add(1, 2);
    from.container.erase(a);
    const saved = snapshot(from.world);
    transfer(from.world, to.world);
    from.container.insert(a);
    restore(from.world, saved);
    for (const { world, Data, container } of [from, to]) {
      const c = world.spawn([Data, dataFor(3)]);
      expectMembers(container, [b, c]);
    }
  });

  test("shares a hook with any other kind", () => {
    for (const other of kinds) {
      const [from, to] = [0, 1].map(() => {
        const scene = sceneOf(kind);
        return { ...scene, rival: scene.create("rival", { hook: scene.container.hook }, other) };
      });
      const [a, b, c, d] = from.add(1, 2, 3, 4);
      for (const e of [b, d]) from.rival.insert(e);
      const saved = snapshot(from.world);
      transfer(from.world, to.world);
      from.rival.insert(a);
      from.container.insert(d);
      restore(from.world, saved);
      for (const { world, container, rival } of [from, to]) {
        world.check();
        expect([[...container], [...rival]]).toEqual([
          [a, c],
          [b, d],
        ]);
        expect(container.hook.containerOf(d)).toBe(rival);
      }
    }
  });

  test("when transient, is emptied or refilled by its where, and is not hashed", () => {
    const scene = sceneOf(kind, { transient: true });
    const { world, container, create, add } = scene;
    const refilled = create("refilled", { transient: true, where: [] });
    const members = add(3, 1, 2);
    const [saved, sum] = [snapshot(world), checksum(world)];
    for (const rewind of [() => restore(world, saved), () => transfer(world, world)]) {
      refilled.erase(members[0]);
      container.insert(members[1]);
      expect(checksum(world)).toBe(sum);
      rewind();
      world.check();
      expectMembers(container, []);
      expectMembers(refilled, inOrder(scene, members));
    }
  });

  test("when defined after the snapshot or save, is emptied or refilled by its where", () => {
    const [scene, source] = [sceneOf(kind), sceneOf(kind)];
    const members = scene.add(3, 1, 2);
    source.add(3, 1, 2);
    const saved = snapshot(scene.world);
    const late = scene.create("late", { hook: scene.container.hook });
    const refilled = scene.create("refilled", { where: [] });
    const rewinds = [() => restore(scene.world, saved), () => transfer(source.world, scene.world)];
    for (const rewind of rewinds) {
      for (const e of [members[0], ...scene.add(7, 8)]) late.insert(e);
      rewind();
      scene.world.check();
      expect(lookAt(late)).toEqual(lookAt(sceneOf(kind).container));
      expectMembers(refilled, inOrder(scene, members));
      expectMembers(scene.container, inOrder(scene, members));
    }
  });

  test("makes its cursors stale, tells no observer, and keeps queries right", () => {
    const { world, container, add } = sceneOf(kind);
    const members = add(1, 2);
    const [saved, query] = [snapshot(world), world.query(container)];
    container.erase(members[1]);
    expect(query.size).toBe(1);
    const events = watch(world, container);
    for (const rewind of [() => restore(world, saved), () => transfer(world, world)]) {
      const cursor = container.iteratorTo(members[0]);
      rewind();
      expectError(() => cursor.next(), "STALE_CURSOR");
      expect(container.iteratorTo(members[0]).next()).toBe(members[1]);
      expect([[...query], events]).toEqual([members, []]);
    }
  });

  test("loads the members of any other kind that had its name", () => {
    for (const other of kinds) {
      const [from, to] = [sceneOf(other), sceneOf(kind)];
      const members = from.add(5, 3, 8, 1, 4);
      transfer(from.world, to.world);
      to.world.check();
      expect(ascending(to.container)).toEqual(members);
      if (kind.isKeyed) expectMembers(to.container, inOrder(to, members));
    }
  });

  test("saves only its members when its keys are in step", () => {
    const { world, add } = sceneOf(kind);
    expect(sheetsOfSubject(world).size).toBe(0);
    add(1, 2, 3, 4);
    expect([...sheetsOfSubject(world).keys()]).toEqual(["members"]);
  });

  test("refuses or survives any garbage in its sheets", PATIENT, () => {
    const entities = fc.shuffledSubarray([1, 2, 3, 4, 5]);
    const data = fc.oneof(fc.anything({ maxDepth: 1 }), fc.double(), fc.tuple(fc.string(), die));
    const five = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 5, maxLength: 5 });
    const garbage = fc.tuple(
      five(entities),
      five(data),
      five(fc.double()),
      fc.integer({ max: 99 }),
    );
    const [from, to] = [sceneOf(kind), sceneOf(kind)];
    from.add(1, 2, 3, 4);
    from.world.spawn();
    forAll(garbage, 25, ([lists, keys, numbers, count]) => {
      const values = keys.slice(0, lists[1].length) as string[];
      const priority = columnOf("f64", numbers.slice(0, lists[2].length));
      const { error } = attempt(() =>
        transferEdited(from.world, to.world, (sheets) => {
          sheets.set("members", sheetOf(lists[0]));
          sheets.set("keys", sheetOf(lists[1], { key: { type: "data", width: 1, values } }));
          sheets.set("priorities", sheetOf(lists[2], { priority }));
          sheets.set("turns", sheetOf(lists[3]));
          sheets.set("buckets", sheetOf(1, { count: columnOf("i32", [count % 50]) }));
        }),
      );
      if (error !== undefined) expect(error).toHaveProperty("name", "HookworkError");
      to.world.check();
    });
  });
});
