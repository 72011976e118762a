import { Hook } from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";

describeEachKind((setUp) => {
  describe.each([undefined, "auto-unlink", "unchecked"] as const)("with mode %s", (mode) => {
    test("a destroyed member leaves, and the next owner of its number is not a member", () => {
      const { world, container, fill, spawn, holds } = setUp({ mode });
      const [a, b, c] = fill(3);
      world.destroy(b);
      holds([a, c]);
      expect(spawn()).toBe(b);
      expect([container.has(b), container.hook.isLinked(b)]).toEqual([false, false]);
    });

    test("inserting a member again neither duplicates nor moves it", () => {
      const { container, fill, holds } = setUp({ mode });
      const members = fill(3);
      expect(container.insert(members[0])).toBe(members[0]);
      holds(members);
    });
  });

  describe("in safe mode", () => {
    test("a member cannot be destroyed until it is erased", () => {
      const { world, container, fill, holds } = setUp({ mode: "safe" });
      const [a, b] = fill(2);
      expectError(() => world.destroy(a), "STILL_LINKED", `entity ${a}`, '"subject"', "Erase");
      holds([a, b]);
      expect(container.eraseAndDispose(a, world.destroy)).toBe(true);
      expect(world.isAlive(a)).toBe(false);
    });

    test("a member cannot be linked twice", () => {
      const { container, fill, holds } = setUp({ mode: "safe" });
      const [a, b] = fill(2);
      expectError(() => container.insert(a), "ALREADY_LINKED", `Entity ${a}`, '"subject"', "Erase");
      holds([a, b]);
    });

    test("destroyAll destroys nothing if one match is a member", () => {
      const { world, container, Data, spawn } = setUp({ mode: "safe" });
      spawn();
      spawn(container);
      expectError(() => world.query(Data).destroyAll(), "STILL_LINKED", "entity 2");
      expect(world.size).toBe(2);
    });
  });

  test("takes the mode of its hook, and may not contradict it", () => {
    const { world, create, spawn } = setUp();
    const hook = new Hook(world, "state", { mode: "safe" });
    const strict = create("strict", { hook });
    expect(strict.mode).toBe("safe");
    expectError(() => world.destroy(spawn(strict)), "STILL_LINKED", '"strict"');
    expectError(() => create("lax", { hook, mode: "auto-unlink" }), "INVALID_ARGUMENT", '"safe"');
  });

  test("may be safe on a hook that is not", () => {
    const { world, container, create, spawn } = setUp();
    const strict = create("strict", { hook: container.hook, mode: "safe" });
    expectError(() => world.destroy(spawn(strict)), "STILL_LINKED", '"strict"');
    expectError(() => strict.insert(spawn(container)), "ALREADY_LINKED", '"subject"');
    expect(world.destroy(container.first())).toBe(true);
  });
});
