import { HashSet } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Unit, world } from "./game.js";

test("a hash set's key type comes from its columns or its function", () => {
  expectTypeOf(new HashSet(world, "a", { key: Unit.name })).toEqualTypeOf<HashSet<string>>();
  const byPair = new HashSet(world, "b", { key: [Unit.level, Unit.name] });
  byPair.find([1, "ada"]);
  // @ts-expect-error the parts are in the wrong order
  byPair.find(["ada", 1]);
  const byObject = new HashSet(world, "c", {
    key: (e) => ({ level: Unit.level[e] }),
    hash: (key) => key.level,
    equals: (a, b) => a.level === b.level,
  });
  expectTypeOf(byObject.keyOf).returns.toEqualTypeOf<{ level: number }>();
});

test("hash and equals are given the key's type, and a matcher the probe's", () => {
  const byName = new HashSet(world, "a", { key: Unit.name, hash: (key) => key.length });
  byName.find(3, { hash: (length) => length, equals: (length, key) => key.length === length });
  new HashSet(world, "b", { key: [Unit.level, Unit.name], hash: ([, name]) => name.length });
  // @ts-expect-error a probe of another type needs a matcher
  byName.find(3);
  // @ts-expect-error a hash is a number
  new HashSet(world, "c", { key: Unit.name, hash: (key) => key });
});
