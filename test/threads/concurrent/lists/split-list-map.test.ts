import fc from "fast-check";
import { expect, expectTypeOf, test } from "vitest";
import { bool, entity, f32, f64, str, u8 } from "../../../../src/index.js";
import { Epochs, SplitListMap } from "../../../../src/threads/index.js";
import { range } from "../../../support/collections.js";
import { boom, expectBoom, expectError } from "../../../support/errors.js";
import { forAll, upTo } from "../../../support/property.js";

const fields = { cost: f64(1.5), next: u8, isOpen: bool };
const defaults = { cost: 1.5, next: 0, isOpen: false };
const setUp = (options = {}) => {
  const reclaimer = new Epochs({ threads: 1, batch: 2 });
  return new SplitListMap({ capacity: 8, fields, reclaimer, ...options });
};

test.each(["lock-free", "lazy"])("a map of %s lists agrees with a Map", (lists) => {
  const verbs = fc.constantFrom("insert", "emplace", "update", "update", "erase");
  const values = fc.record(
    { cost: fc.integer(), next: fc.nat(255), isOpen: fc.boolean() },
    { requiredKeys: [] },
  );
  forAll(upTo(60, fc.tuple(verbs, fc.nat(7), values)), 30, (steps) => {
    const map = setUp({ lists });
    const model = new Map<number, object>();
    for (const [verb, key, given] of steps) {
      const old = model.get(key);
      if (verb === "erase") expect(map.erase(key)).toBe(model.delete(key));
      else if (verb === "update") {
        expect(map.update(key, given)).toBe(old ? "changed" : "inserted");
        model.set(key, { ...(old ?? defaults), ...given });
      } else if (verb === "insert") {
        expect(map.insert(key, given)).toBe(!old);
        model.set(key, old ?? { ...defaults, ...given });
      } else {
        expect(map.emplace(key, old ? boom : (row, n) => (map.data.next[row] = n), 7)).toBe(!old);
        model.set(key, old ?? { ...defaults, next: 7 });
      }
      map.check();
      const seen = new Map<number, unknown>();
      map.each((_row, k) => void seen.set(k, map.get(k)));
      expect([seen, map.size, map.get(key)]).toEqual([model, model.size, model.get(key)]);
    }
  });
});

test("a row that is held keeps its values through updates, and is disposed of afterwards", () => {
  const costs: number[] = [];
  const map = setUp({ dispose: (row: number) => costs.push(map.data.cost[row]) });
  map.insert(1, { cost: -1 });
  map.find(1, (row) => {
    for (const cost of range(1, 500)) map.update(1, { cost });
    expect([map.data.cost[row], costs.includes(-1)]).toEqual([-1, false]);
  });
  map.clear();
  map.reclaimer.flush();
  expect(costs.sort((a, b) => a - b)).toEqual([-1, ...range(1, 500)]);
});

test("calls that fail change nothing, and lose no row", () => {
  const map = setUp();
  map.insert(0, { cost: 2 });
  for (let i = 0; i < 150; i++) {
    expectBoom(() => map.emplace(1, boom));
    expectBoom(() => map.update(0, boom));
    expectError(() => map.update(0, { cost: 3, next: NaN }), "INVALID_VALUE", "next");
    expectError(() => map.insert(1, { cots: 3 } as never), "UNKNOWN_FIELD", "cots");
    expect(map.insert(0)).toBe(false);
  }
  expect([map.size, map.get(0)]).toEqual([1, { ...defaults, cost: 2 }]);
  expectError(() => range(1, 100).forEach((key) => map.insert(key)), "CONTAINER_FULL", "node");
  map.clear();
  expect(map.insert(1)).toBe(true);
});

test("the function of an update may write other keys, but not its own", () => {
  const map = setUp();
  map.insert(1, { cost: 2 });
  const writeOwn = () => map.update(1, { cost: 3 });
  expectError(() => map.update(1, writeOwn), "REENTRANT_CALL", "Key 1");
  expectError(() => map.update(1, () => map.emplace(2, writeOwn)), "REENTRANT_CALL");
  expect([map.size, map.get(1)?.cost]).toEqual([1, 2]);
  expect([map.update(1, () => map.insert(2)), writeOwn(), map.size]).toEqual([
    "changed",
    "changed",
    2,
  ]);
});

test("a disposer that throws loses no row", () => {
  const map = setUp({ dispose: boom });
  for (let i = 0; i < 150; i++) {
    map.insert(1);
    map.erase(1);
    expectBoom(() => map.reclaimer.flush());
  }
});

test("an attached map shares the columns, the defaults and the types", () => {
  const map = setUp();
  const other = SplitListMap.attach<typeof fields>(structuredClone(map.description));
  other.insert(3, { isOpen: true });
  const out = {};
  expect(map.get(3, out)).toBe(out);
  expect(out).toEqual({ ...defaults, isOpen: true });
  expectTypeOf(other.data.cost).toEqualTypeOf<Float64Array>();
  expectTypeOf(map.get(3)).toEqualTypeOf<typeof defaults | undefined>();
  other.detach();
  expectError(() => other.insert(4), "INVALID_ARGUMENT", "detached");
});

test("fields that are not numbers, and other bad arguments, are refused", () => {
  for (const bad of [undefined, [f32], { a: str }, { a: entity }, { a: 1 }, { a: null }]) {
    expectError(() => setUp({ fields: bad }), "INVALID_ARGUMENT", "field");
  }
  expectError(() => setUp({ fields: { a: u8(NaN) } }), "INVALID_VALUE");
  const map = setUp();
  expectError(() => map.insert(NaN), "INVALID_KEY");
  expectError(() => map.insert(1, 5 as never), "INVALID_ARGUMENT");
  expectError(() => map.update(1, undefined as never), "INVALID_ARGUMENT");
  expectError(() => map.emplace(1, {} as never), "INVALID_ARGUMENT");
  expectError(() => map.get(1, 5 as never), "INVALID_ARGUMENT");
});
