import { bool, entity, enumeration, f32, f64, fixedArray, NONE, object, resource } from "hookwork";
import { str, u32, u64, u8 } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { checkedWorld } from "../support/worlds.js";

function match(world = checkedWorld()) {
  const Match = resource(world, "Match", {
    score: u32,
    gravity: f32(9.5),
    time: f64,
    isOver: bool,
    title: str("final"),
    leader: entity,
    seed: u64(7n),
    stage: enumeration(["lobby", "play"]),
    tint: fixedArray(u8, 2, [1, 2]),
    log: object((): string[] => []),
  });
  return { world, Match };
}

test("a resource starts from its defaults, and its fields are its only string keys", () => {
  const { Match } = match();
  expect(Match).toEqual({
    ...{ score: 0, gravity: 9.5, time: 0, isOver: false, title: "final", leader: NONE },
    ...{ seed: 7n, stage: "lobby", tint: Uint8Array.of(1, 2), log: [] },
  });
  expect(() => Object.assign(Match, { scroe: 1 })).toThrow(TypeError);
});

test("a resource holds what is assigned as a column would, and shares nothing with another world", () => {
  const [{ Match }, other] = [match(), match()];
  const exact = { time: 0.1, isOver: true, title: "semi", seed: 2n ** 63n, stage: "play" };
  Object.assign(Match, exact, { gravity: 0.1 });
  Match.score -= 1;
  Match.log.push("a");
  expect(Match).toMatchObject({ ...exact, gravity: Math.fround(0.1), score: 2 ** 32 - 1 });
  expect(other.Match).toMatchObject({ score: 0, log: [] });
});

test("an array field is one live view, which an assignment copies into", () => {
  const { Match } = match();
  const { tint } = Match;
  tint[0] = 5;
  expect([...Match.tint]).toEqual([5, 2]);
  Object.assign(Match, { tint: [7, 8] });
  expect([...tint]).toEqual([7, 8]);
  expect(Match.tint).toBe(tint);
});

test("an entity field reads NONE once its target is gone, though the number is reused", () => {
  const { world, Match } = match();
  const e = (Match.leader = world.spawn());
  expect(Match.leader).toBe(e);
  world.destroy(e);
  expectError(() => (Match.leader = e), "DEAD_ENTITY", "Match.leader");
  expect([world.spawn(), Match.leader]).toEqual([e, NONE]);
  Object.assign(Match, { leader: e, score: 3 });
  world.clear();
  expect([world.spawn(), Match.leader, Match.score]).toEqual([e, NONE, 3]);
});

test.each([{ score: NaN }, { gravity: "1" }, { time: undefined }, { stage: "end" }, { tint: [1] }])(
  "a resource refuses %o",
  (values) => {
    const { Match } = match();
    const [name] = Object.keys(values);
    expectError(() => Object.assign(Match, values), "INVALID_VALUE", `Match.${name}`);
    expect({ ...Match }).toEqual({ ...match().Match });
  },
);

test.each(["score", "gravity"] as const)("a factory cannot assign %s", (name) => {
  const { world, Match } = match();
  const Bad = world.component("Bad", { value: object(() => (Match[name] = 1)) });
  expectError(() => world.spawn(Bad), "REENTRANT_CALL");
});

test("a resource takes its name only if it is defined, and may name its fields anything", () => {
  const world = checkedWorld();
  expectBoom(() => resource(world, "Odd", { value: object(boom) }));
  expectError(() => resource(world, "Odd", { value: 5 as never }), "INVALID_ARGUMENT", "Odd.value");
  const Odd = resource(world, "Odd", { ["__proto__"]: u8(1), constructor: u8(2) });
  expect(Object.values(Odd)).toEqual([1, 2]);
  expectError(() => world.component("Odd"), "DUPLICATE_NAME");
  expectError(() => resource(world, "Odd", {}), "DUPLICATE_NAME");
});
