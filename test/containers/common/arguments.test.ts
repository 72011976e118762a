import { Hook, NONE, Relation } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectError } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";

describeEachKind((setUp, kind) => {
  const QUESTIONS = ["has", "erase", "eraseAndDispose"];
  const NEED_A_MEMBER = ["next", "prev", "iteratorTo"];

  test("a dead or out-of-range number is no member, and cannot become one", () => {
    const { world, container, fill, holds } = setUp();
    const [dead, alive] = fill(2);
    world.destroy(dead);
    for (const e of [dead, NONE, -1, 101, 2 ** 24 - 1]) {
      for (const method of QUESTIONS) expect(container[method](e, boom)).toBe(false);
      expect([container.hook.isLinked(e), container.hook.unlink(e)]).toEqual([false, false]);
      for (const method of ["insert", ...NEED_A_MEMBER]) {
        expectError(() => container[method](e), "DEAD_ENTITY", '"subject"', `entity ${e}`);
      }
    }
    holds([alive]);
  });

  test("a handle, a fraction or a non-number is refused", () => {
    const { world, container, fill, holds } = setUp();
    const [e] = fill(1);
    for (const junk of [world.handle(e), 1.5, NaN, Infinity, "1", undefined, null, 1n, {}]) {
      for (const method of ["insert", ...QUESTIONS, ...NEED_A_MEMBER]) {
        expectError(() => container[method](junk, boom), "INVALID_ENTITY", '"subject"');
      }
      expectError(() => container.hook.unlink(junk), "INVALID_ENTITY", '"subject"');
    }
    holds([e]);
  });

  test.each(NEED_A_MEMBER)("%s refuses a living non-member", (method) => {
    const { container, spawn } = setUp();
    expectError(() => container[method](spawn()), "NOT_A_MEMBER", "Entity 1", '"subject"');
  });

  test("a callback that is no function is refused before anything is erased", () => {
    const { container, fill, holds } = setUp();
    const [e] = fill(1);
    const calls = [
      () => container.each(undefined),
      () => container.eraseAndDispose(e, undefined),
      () => container.clearAndDispose(undefined),
      () => container.removeAndDisposeIf(undefined, boom),
      () => container.removeAndDisposeIf(boom, undefined),
    ];
    for (const call of calls) expectError(call, "INVALID_ARGUMENT", "a function");
    holds([e]);
  });

  test.each([
    [{ mode: "fast" }, '"fast"'],
    [{ were: [] }, '"were"'],
    [{ where: "Data" }, "an array of terms"],
    [{ where: [42] }, "42"],
    [{ hook: "state" }, "a Hook"],
  ])("the option %j is refused, and the tag stays free", (options, mention) => {
    const { create } = setUp();
    expectError(() => create("x", options), "INVALID_ARGUMENT", mention);
    expect(create("x").tag).toBe("x");
  });

  test("a tag that is taken is refused, and stays taken", () => {
    const { world, create } = setUp();
    const tags = ["subject", "Data", new Hook(world, "h").tag, new Relation(world, "r").tag];
    for (const tag of [...tags, ...tags]) expectError(() => create(tag), "DUPLICATE_NAME", tag);
  });

  test("a world and a tag are required", () => {
    const { Data, create } = setUp();
    expectError(() => kind.create({}, "x", Data, {}), "INVALID_ARGUMENT", "a World");
    expectError(() => create(""), "INVALID_ARGUMENT", "name");
    expectError(() => create(undefined), "INVALID_ARGUMENT", "name");
  });

  test("nothing of another world is accepted", () => {
    const { world, create, spawn } = setUp();
    const foreign = setUp();
    expectError(() => create("x", { hook: foreign.container.hook }), "WRONG_WORLD", '"subject"');
    expectError(() => create("x", { where: [foreign.Data] }), "WRONG_WORLD", '"Data"');
    expectError(() => spawn(foreign.container), "WRONG_WORLD", '"subject"');
    expectError(() => world.query(foreign.container), "WRONG_WORLD", '"subject"');
    expect(world.size).toBe(0);
  });

  if (kind.isKeyed)
    test("a key of another world is refused", () => {
      const { Data } = setUp();
      expect(() => kind.create(setUp().world, "x", Data, {})).toThrow(/this world|another world/);
    });
});
