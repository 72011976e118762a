import fc from "fast-check";
import { HookworkError, World, type SystemOptions } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { attempt, boom, expectBoom, expectError } from "../../support/errors.js";
import { forAll, upTo } from "../../support/property.js";
import { checkedWorld } from "../../support/worlds.js";

function setUp(options = {}) {
  const world = checkedWorld(options);
  const log: unknown[] = [];
  const add = (name: string, how?: SystemOptions) => world.system(name, () => log.push(name), how);
  const step = (dt = 1) => (world.step(dt), log.splice(0).join(" "));
  return { world, log, add, step };
}

describe("order", () => {
  test("phases run in the world's order, and a system's is update by default", () => {
    const { world, add, step } = setUp();
    add("c", { phase: "late" });
    add("b");
    add("a", { phase: "early" });
    expect(step()).toBe("a b c");
    expect(world.systems.map(({ phase }) => phase)).toEqual(["early", "update", "late"]);
  });

  test("a world may name its own phases", () => {
    const { add, step } = setUp({ phases: ["input", "physics"] });
    add("b", { phase: "physics" });
    add("a", { phase: "input" });
    expectError(() => add("c"), "INVALID_ARGUMENT", '"input", "physics"', '"update"');
    expect(step()).toBe("a b");
  });

  test("before and after may name a system that is added later", () => {
    const { add, step } = setUp();
    add("a", { after: ["c"] });
    add("b");
    add("c");
    add("d", { before: "b" });
    expect(step()).toBe("c a d b");
  });

  test.each(["a b c", "c b a", "b c a"])(
    "those named as after %s run as they were added",
    (names) => {
      const { add, step } = setUp();
      add("last", { after: names.split(" ") });
      for (const name of ["a", "b", "c"]) add(name);
      expect(step()).toBe("a b c last");
    },
  );

  test("a cycle is refused and spelt out, and the system is not added", () => {
    const { add, step } = setUp();
    add("a");
    add("b", { after: "a" });
    expectError(
      () => add("c", { after: "b", before: "a" }),
      "SYSTEM_CYCLE",
      '"a" -> "b" -> "c" -> "a"',
    );
    expectError(() => add("c", { after: "c" }), "SYSTEM_CYCLE", '"c" -> "c"');
    expectError(
      () => add("c", { phase: "late", before: "a" }),
      "SYSTEM_CYCLE",
      '"late"',
      '"update"',
    );
    expect(step()).toBe("a b");
  });

  test("an unknown name stops the step before anything advances, until it is added", () => {
    const { world, add, step } = setUp();
    add("draw", { after: "mvoe" });
    add("move");
    for (let i = 0; i < 2; i++) expectError(step, "UNKNOWN_SYSTEM", '"draw"', '"mvoe"', '"move"');
    add("mvoe");
    expect([step(), world.tick]).toEqual(["mvoe draw move", 1]);
  });

  test("any constraints that some order meets are met, and any others are refused", () => {
    forAll(upTo(9, fc.tuple(fc.nat(5), fc.nat(5))), 300, (pairs) => {
      const { add, step } = setUp();
      const { error } = attempt(() => {
        for (const i of range(0, 5)) {
          add(`${i}`, { after: pairs.filter(([, b]) => b === i).map(([a]) => `${a}`) });
        }
      });
      // Constraints are acyclic if dropping those whose first system waits for none leaves nothing.
      let rest = pairs;
      for (let i = 0; i < 6; i++) rest = rest.filter(([a]) => rest.some(([, b]) => b === a));
      expect(Object(error).code).toBe(rest.length === 0 ? undefined : "SYSTEM_CYCLE");
      if (error) return;
      const order = step().split(" ").map(Number);
      expect(order).toHaveLength(6);
      for (const [a, b] of pairs) expect(order.indexOf(a)).toBeLessThan(order.indexOf(b));
    });
  });
});

describe("turns", () => {
  test("when is asked at the system's turn", () => {
    const { world, log, add, step } = setUp();
    add("a", { when: () => world.tick === 2 });
    add("b", { when: () => log.length > 0 });
    expect([step(), step()]).toEqual(["", "a b"]);
  });

  test("every gives the time since the last turn, whether or not that was skipped", () => {
    const { world, log, step } = setUp();
    world.system("even", (dt) => log.push(dt), { every: 2, when: () => world.tick !== 4 });
    world.system("odd", (dt) => log.push(-dt), { every: 2, offset: 1 });
    expect([1, 2, 4, 8, 16, 32].map(step)).toEqual(["-1", "3", "-6", "", "-24", "48"]);
  });

  test("every loses no time to a step that ends in an error", () => {
    const { world, log, step } = setUp();
    world.system("faulty", () => world.tick === 1 && boom());
    world.system("slow", (dt) => log.push(dt), { every: 2 });
    expectBoom(step);
    expect(step()).toBe("2");
  });

  test("a system that is switched off or removed misses even the current step", () => {
    const { world, add, step } = setUp();
    world.system("switch", () => world.tick === 1 && ((a.enabled = false), b.remove()));
    const [a, b] = [add("a"), add("b"), add("c", { after: "b" })];
    expect(step()).toBe("c");
    a.enabled = true;
    expect([step(), b.remove()]).toEqual(["a c", false]);
  });

  test("the name of a removed system may be missing, or be used again", () => {
    const { add, step } = setUp();
    add("b", { after: "a" });
    const first = add("a");
    first.remove();
    add("c");
    expect(step()).toBe("b c");
    add("a");
    first.remove();
    expect(step()).toBe("a b c");
  });
});

describe("defer", () => {
  test("calls wait for the end of the current system, and so do those that they defer", () => {
    const { world, log, add, step } = setUp();
    const note = (text: string) => log.push(text);
    world.system("a", () => {
      world.defer(() => (world.defer(note, "third"), note("first")));
      world.defer(note, "second");
      note("a");
    });
    add("b");
    expect([step(), step()]).toEqual(Array(2).fill("a first second third b"));
    world.defer(note, "at once");
    expect(log).toEqual(["at once"]);
  });

  test("every call is made though the system or another call throws", () => {
    const { world, log, step } = setUp();
    world.system("a", () => {
      world.defer(() => world.add(99, null));
      world.defer(() => log.push("made"));
      if (world.tick === 1) boom();
    });
    expectBoom(step);
    expectError(step, "DEAD_ENTITY", 'deferred by system "a"');
    expect(log).toEqual(["made", "made"]);
  });

  test("a call that defers itself for ever is an error, not a frozen game", () => {
    const { world, step } = setUp();
    const again = () => (world.defer(again), world.defer(again));
    world.system("a", () => world.tick === 1 && again());
    expectError(step, "REENTRANT_CALL", '"a"');
    expect(step()).toBe("");
  });
});

describe("a system that throws", () => {
  const thrownBy = (thrown: unknown) => {
    const world = new World();
    world.system("physics", () => {
      throw thrown;
    });
    attempt(() => world.step(1));
    return attempt(() => world.step(1)).error as HookworkError;
  };

  test.each(["no $& luck", ""])("is named once in its own error %o, and its stack", (message) => {
    const error = new RangeError(message);
    expect(thrownBy(error)).toBe(error);
    expect(error.message).toBe(`System "physics": ${message}`);
    expect(error.stack.split("\n")[0]).toBe(`RangeError: System "physics": ${message}`);
  });

  test.each(["text", undefined, Object.freeze(new Error("ice"))])("has %o wrapped", (thrown) => {
    const error = thrownBy(thrown);
    expect(error).toBeInstanceOf(HookworkError);
    expect([error.code, error.cause]).toEqual(["SYSTEM_FAILED", thrown]);
    expect(error.message).toContain('System "physics"');
  });
});

test.each([
  { phase: "render" },
  { before: 3 },
  { after: [""] },
  { when: true },
  { every: 0 },
  { every: 1.5 },
  { every: 2, offset: 2 },
  { evry: 2 },
])("the options %o are refused", (options) => {
  const { world, add } = setUp();
  expectError(() => add("a", options), "INVALID_ARGUMENT", 'system "a"');
  expect(world.systems).toEqual([]);
});

test.each([[[]], [["a", "a"]], ["update"], [[1]]])("the phases %o are refused", (phases) => {
  expectError(() => new World({ phases }), "INVALID_ARGUMENT", "phases");
});

test.each([
  ["stack", { stack: null }, 'System "odd": boom'],
  ["message", { message: 404 }, 'System "odd": it threw an object.'],
])("an error whose %s is no string is reported, after the deferred calls", (_, parts, message) => {
  const world = new World();
  const calls: string[] = [];
  world.system("odd", () => {
    world.defer(() => calls.push("deferred"));
    throw Object.assign(new Error("boom"), parts);
  });
  expect(() => world.step(1)).toThrow(message);
  expect(calls).toEqual(["deferred"]);
});
