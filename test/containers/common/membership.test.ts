import { NONE, not } from "hookwork";
import { describe, expect, test } from "vitest";
import { ascending, without } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";
import { watch } from "../../support/worlds.js";

describeEachKind((setUp, kind) => {
  describe.each(["auto-unlink", "safe", "unchecked"] as const)("in %s mode", (mode) => {
    test("starts empty, with NONE at both ends", () => {
      const { container, spawn, holds } = setUp({ mode });
      expect(container.has(spawn())).toBe(false);
      expect([container.first(), container.last()]).toEqual([NONE, NONE]);
      holds([]);
    });

    test("insert returns the entity, and puts it in order", () => {
      const { container, spawn, inOrder, holds } = setUp({ mode });
      const entities = Array.from({ length: 40 }, () => spawn()).reverse();
      entities.forEach((e, i) => {
        expect(container.insert(e)).toBe(e);
        holds(inOrder(entities.slice(0, i + 1)));
      });
    });

    test("erase takes out one member, which lives on, and is false the second time", () => {
      const { world, container, fill, holds } = setUp({ mode });
      let members = fill(40);
      for (const e of ascending(members)) {
        expect([container.erase(e), container.erase(e)]).toEqual([true, false]);
        expect([container.has(e), world.isAlive(e)]).toEqual([false, true]);
        holds((members = without(members, e)));
      }
    });

    test("clear erases every member, destroys none, and leaves it usable", () => {
      const { world, container, fill, holds } = setUp({ mode });
      fill(5);
      container.clear();
      holds([]);
      expect(world.size).toBe(5);
      holds(fill(3));
    });

    test("world.clear empties it, and leaves it usable", () => {
      const { world, fill, holds } = setUp({ mode });
      fill(5);
      world.clear();
      holds([]);
      holds(fill(3));
    });
  });

  test("links after the components are set, whatever the order of a spawn's parts", () => {
    const { world, container, data, inOrder, holds } = setUp();
    const a = world.spawn(container, data());
    const b = world.spawn(data(), container, container);
    const c = world.spawn(world.prefab(container, data()));
    holds(inOrder([a, b, c]));
  });

  test("links after the init of spawnMany has written the keys", () => {
    const { world, container, Data, data, inOrder, holds } = setUp();
    world.spawnMany(5, world.prefab(container, Data), (e) => {
      expect(container.has(e)).toBe(false);
      world.set(e, ...data());
    });
    holds(inOrder([1, 2, 3, 4, 5]));
  });

  test("is a query term, plain and negated", () => {
    const { world, container, Data, fill, spawn } = setUp();
    const [inside, outside] = [world.query(container), world.query(Data, not(container))];
    const [a, b, c] = ascending(fill(3));
    const stranger = spawn();
    container.erase(b);
    expect([...inside]).toEqual([a, c]);
    expect([...outside]).toEqual([b, stranger]);
    expect([world.has(a, container), world.has(b, container)]).toEqual([true, false]);
  });

  test("observers hear once of each way in and each way out", () => {
    const { world, container, spawn } = setUp();
    const events = watch(world, container);
    const e = spawn(container);
    container.erase(e);
    container.insert(e);
    container.insert(e);
    container.clear();
    container.insert(e);
    world.destroy(e);
    expect(events).toEqual(["+1", "-1", "+1", "-1", "+1", "-1"]);
  });

  test("can be defined in the middle of a step", () => {
    const { world, create, fill, holds } = setUp();
    const early = fill(3);
    let late, members;
    world.system("define", () => (members = fill(4, (late = create("late")))));
    world.step(1);
    holds(members, late);
    holds(early);
  });

  if (kind.moveLast)
    test("a move changes the order, and no observer hears of it", () => {
      const { world, container, fill, moveLast, holds } = setUp();
      const [a, b, c] = fill(3);
      const events = watch(world, container);
      moveLast(a);
      holds([b, c, a]);
      expect(events).toEqual([]);
    });

  if (kind.isKeyed)
    describe("with a key", () => {
      test("loses an entity that loses the key's component, and does not take it back", () => {
        const { world, container, Data, data, fill, holds } = setUp();
        const [a, b, c] = fill(3);
        const events = watch(world, container);
        world.remove(b, Data);
        holds([a, c]);
        world.add(b, ...data());
        holds([a, c]);
        expect(events).toEqual([`-${b}`]);
      });

      test("refuses an entity without the key's component", () => {
        const { world, container, holds } = setUp();
        const bare = world.spawn();
        expectError(() => container.insert(bare), "MISSING_COMPONENT", '"subject"', '"Data"', bare);
        expectError(() => world.spawn(container), "MISSING_COMPONENT", '"subject"', '"Data"');
        expect(world.size).toBe(1);
        holds([]);
      });

      test("keeps its order after direct writes, until sync", () => {
        const { container, Data, fill, inOrder, holds } = setUp();
        const members = fill(6);
        const [a, z] = [members[0], members[5]];
        for (const column of Object.values(Data)) [column[a], column[z]] = [column[z], column[a]];
        holds(members);
        container.sync();
        holds(inOrder(members));
      });

      test("update is true for a member, and links no other entity", () => {
        const { container, fill, spawn, holds } = setUp();
        const members = fill(3);
        expect([container.update(members[0]), container.update(spawn())]).toEqual([true, false]);
        holds(members);
      });
    });
});
