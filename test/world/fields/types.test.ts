import { bool, entity, enumeration, f32, fixedArray, HashSet, i64, object } from "hookwork";
import { str, u64, u8, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";

const Mood = enumeration(["idle", "chase", "flee"]);

function agents() {
  const world = checkedWorld();
  const Agent = world.component("Agent", {
    id: u64,
    debt: i64(-5n),
    mood: Mood("flee"),
    path: fixedArray(f32(0.5), 2),
    tint: fixedArray(u8, 3, [255, 254, 253]),
  });
  return { world, Agent, e: world.spawn(Agent) };
}

const DEFAULTS = { id: 0n, debt: -5n, mood: "flee", path: [0.5, 0.5], tint: [255, 254, 253] };

describe("64-bit, enumeration and array fields", () => {
  test("start from their defaults, also on a number that is reused", () => {
    const { world, Agent, e } = agents();
    world.set(e, Agent, { id: 1n, debt: 1n, mood: "idle", path: [1, 1], tint: [1, 1, 1] });
    world.destroy(e);
    expect(world.get(world.spawn(Agent), Agent)).toEqual(DEFAULTS);
  });

  test("lie in their columns as bigints, codes and items side by side", () => {
    const { world, Agent, e } = agents();
    world.set(e, Agent, { id: 2n ** 64n - 1n, debt: -(2n ** 63n), mood: "chase", tint: [1, 2, 3] });
    expect([Agent.id[e], Agent.debt[e]]).toEqual([18446744073709551615n, -9223372036854775808n]);
    expect([Agent.mood[e], Mood.codes.chase, Mood.names[1]]).toEqual([1, 1, "chase"]);
    expect([...Agent.tint.subarray(3 * e - 1, 3 * e + 4)]).toEqual([0, 1, 2, 3, 0]);
    expect(Agent.tint.length).toBe(3 * (world.capacity + 1));
  });

  test.each([
    [{ id: -1n }, "Agent.id", "from 0n to 18446744073709551615n", "not -1n"],
    [{ id: 2n ** 64n }, "Agent.id", "u64"],
    [{ id: 7 }, "Agent.id", "a bigint", "not 7"],
    [{ debt: 2n ** 63n }, "Agent.debt", "to 9223372036854775807n"],
    [{ debt: -(2n ** 63n) - 1n }, "Agent.debt", "from -9223372036854775808n"],
    [{ mood: "sad" }, "Agent.mood", '"idle", "chase", "flee"', 'not "sad"'],
    [{ mood: "toString" }, "Agent.mood"],
    [{ mood: 1 }, "Agent.mood", "not 1"],
    [{ tint: [1, 2] }, "Agent.tint", "exactly 3 items, not 2"],
    [{ tint: "abc" }, "Agent.tint", "an array of 3 items"],
    [{ tint: [1, NaN, 3] }, "Agent.tint", "not NaN"],
    [{ path: new BigInt64Array(2) }, "Agent.path", "not 0n"],
  ])("refuse a value that they cannot hold, and change nothing (%#)", (values, ...mentions) => {
    const { world, Agent, e } = agents();
    const given = { path: [9, 9], ...values } as never;
    expectError(() => world.set(e, Agent, given), "INVALID_VALUE", ...mentions);
    expect(world.get(e, Agent)).toEqual(DEFAULTS);
  });

  test.each([u64(-1n), Mood("sad" as never), fixedArray(u8, 2, [1]), fixedArray(u8(NaN), 2)])(
    "refuse a default that they cannot hold (%#)",
    (field) => {
      expectError(() => checkedWorld().component("Bad", { field }), "INVALID_VALUE", "Bad.field");
    },
  );

  test("are put back when a container refuses a set", () => {
    const { world, Agent, e } = agents();
    new HashSet(world, "byId", { key: Agent.id, unique: true, where: [] });
    world.spawn([Agent, { id: 7n }]);
    const values = { id: 7n, debt: 1n, mood: "idle", path: [1, 2], tint: [1, 2, 3] } as const;
    expectError(() => world.set(e, Agent, values), "DUPLICATE_KEY", "7n");
    expect(world.get(e, Agent)).toEqual(DEFAULTS);
  });
});

describe("an enumeration", () => {
  test("has its first name as its default, and takes any text as a name", () => {
    const world = checkedWorld();
    const names = ["__proto__", "constructor"];
    const Odd = enumeration(names);
    names.reverse();
    const Thing = world.component("Thing", { odd: Odd });
    expect(world.get(world.spawn(Thing), Thing)).toEqual({ odd: "__proto__" });
    expect(Object.entries(Odd.codes).join(" ")).toBe("__proto__,0 constructor,1");
  });

  test("reports a code with no name that was written directly", () => {
    const { world, Agent, e } = agents();
    Agent.mood[e] = 3;
    expectError(() => world.get(e, Agent), "INVALID_VALUE", `Agent.mood[${e}] is 3`, '"flee"');
  });

  test("needs from 1 to 256 different strings", () => {
    const many = Array.from({ length: 257 }, (_, i) => `name ${i}`);
    expect(enumeration(many.slice(1)).codes["name 256"]).toBe(255);
    for (const names of [[], many, [1], "ab", undefined]) {
      expectError(() => enumeration(names as never), "INVALID_ARGUMENT", "enumeration");
    }
    expectError(() => enumeration(["a", "b", "a"]), "DUPLICATE_NAME", '"a"');
  });
});

describe("a fixed array", () => {
  test("tells its length", () => expect(fixedArray(u8, 3).length).toBe(3));

  test("is copied by get, by a prefab and from its default", () => {
    const world = checkedWorld();
    const items = [1, 2];
    const type = fixedArray(u8, 2, items);
    items[0] = 3;
    const Pair = world.component("Pair", { items: type });
    const prefab = world.prefab([Pair, { items }]);
    items[0] = 4;
    const [a, b] = [world.spawn(Pair), world.spawn(prefab)];
    const copy = world.get(a, Pair);
    Pair.items[2 * a] = 9;
    expect([copy.items, world.get(b, Pair).items].join(" ")).toBe("1,2 3,2");
  });

  test("holds bigints and booleans, and takes typed arrays", () => {
    const world = checkedWorld();
    const Keys = world.component("Keys", { ids: fixedArray(u64, 2), on: fixedArray(bool, 2) });
    const e = world.spawn([Keys, { ids: BigUint64Array.of(1n, 2n ** 60n), on: [false, true] }]);
    expect(world.get(e, Keys)).toEqual({ ids: [1n, 2n ** 60n], on: [false, true] });
    expectError(() => world.set(e, Keys, { ids: [1n, -1n] }), "INVALID_VALUE", "Keys.ids");
  });

  test("needs an item type of fixed size, and a length that fits", () => {
    for (const type of [str, entity, Mood, object(Date), fixedArray(u8, 1), 5, undefined]) {
      expectError(() => fixedArray(type as never, 2), "INVALID_ARGUMENT", "item type");
    }
    for (const length of [0, 1.5, NaN]) {
      expectError(() => fixedArray(u8, length), "INVALID_ARGUMENT", "length");
    }
    const schema = { items: fixedArray(u8, 1e6) };
    expectError(() => new World().component("Big", schema), "INVALID_ARGUMENT", "Big.items");
  });
});

describe("an object in a prefab", () => {
  function routes(copy: (stops: number[]) => number[]) {
    const world = checkedWorld();
    const Route = world.component("Route", { stops: object((): number[] => [], { copy }) });
    return { world, Route, prefab: world.prefab(world.prefab([Route, { stops: [1] }])) };
  }

  test("is copied for each entity if its field has a copy", () => {
    const { world, Route, prefab } = routes((stops) => [...stops]);
    Route.stops[world.spawn(prefab)].push(2);
    world.spawnMany(2, prefab, (e, i) => Route.stops[e].push(i));
    expect(Route.stops.slice(1).join(" ")).toBe("1,2 1,0 1,1");
  });

  test("spawns nothing if copy throws, or changes the world", () => {
    const throwing = routes(boom);
    expectBoom(() => throwing.world.spawn(throwing.prefab));
    const { world, prefab } = routes(() => [world.spawn()]);
    expectError(() => world.spawnMany(2, prefab), "REENTRANT_CALL");
    expect([throwing.world.size, world.size]).toEqual([0, 0]);
  });
});
