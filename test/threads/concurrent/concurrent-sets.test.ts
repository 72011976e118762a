import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { STOP } from "../../../src/index.js";
import { ascending, range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { forAll, upTo } from "../../support/property.js";
import { describeEachKind } from "./kinds.js";

const keys = fc.constantFrom(-Infinity, -1.5, -0, 0, 1, 2, 3, 4, 2 ** 53, 5e-324, Infinity);
const verbs = fc.constantFrom(
  "insert",
  "insert",
  "update",
  "update",
  "erase",
  "unlink",
  "extract",
  "clear",
);
const matcher = {
  compare: (a: number, b: number) => (a === b ? 0 : a - b),
  keyOf: (a: number) => a,
};

describeEachKind((setUp, kind) => {
  test("agrees with a Map, and disposes of each removed element once", () => {
    forAll(upTo(80, fc.tuple(verbs, keys)), 40, (steps) => {
      const { set, disposed } = setUp();
      const model = new Map<number, number>();
      const entered: number[] = [];
      steps.forEach(([verb, key], i) => {
        const [element, old] = [i + 1, model.get(key)];
        if (verb === "insert") expect(set.insert(key, element)).toBe(old ?? element);
        if (verb === "update") expect(set.update(key, element)).toBe(old ? "changed" : "inserted");
        if (verb === "erase") expect(set.erase(key)).toBe(model.delete(key));
        if (verb === "unlink") {
          expect(set.unlink(key, 999)).toBe(false);
          expect(set.unlink(key, old ?? 1)).toBe(model.delete(key));
        }
        if (verb === "extract") {
          const held = set.extract(key);
          expect(held?.element).toBe(old);
          held?.release();
          model.delete(key);
        }
        if (verb === "clear") {
          set.clear();
          model.clear();
        }
        if (verb === "update" || (verb === "insert" && !old)) {
          model.set(key, element);
          entered.push(element);
        }
        set.check();
        const seen = new Map<number, number>();
        set.each((e, k) => void seen.set(k, e));
        const found = model.get(key) ?? 0;
        deepStrictEqual(
          [seen, set.size, set.has(key), set.find(key), set.findWith(key, matcher)],
          [model, model.size, model.has(key), found, found],
        );
      });
      set.reclaimer.flush();
      expect(ascending([...disposed, ...model.values()])).toEqual(entered);
    });
  });

  test("reuses its nodes at capacity, and changes nothing when they run out", () => {
    const { set } = setUp();
    for (const i of range(1, 2000)) set.update(i % 16, i);
    let key = 16;
    expectError(() => {
      for (; key < 100_000; key++) set.insert(key, key);
    }, "CONTAINER_FULL");
    expect([set.size, set.has(key)]).toEqual([key, false]);
    set.clear();
    set.check();
    expect(set.insert(1, 1)).toBe(1);
  });

  test("keeps an element that is visited or extracted, and no other", () => {
    const { set, disposed } = setUp();
    for (const i of range(1, 3)) set.insert(i, i);
    const held = set.extract(1);
    set.find(2, () => {
      set.clear();
      set.reclaimer.flush();
      expect(disposed).toEqual([3]);
    });
    held?.release();
    held?.release();
    expect(disposed).toEqual([3, 2, 1]);
  });

  test("keeps an element that replaces itself, or is changed in place", () => {
    const { set, disposed } = setUp();
    set.insert(1, 7);
    set.update(1, 7);
    set.update(1, 8, (existing) => expect(existing).toBe(7));
    set.reclaimer.flush();
    expect([set.find(1), disposed]).toEqual([7, []]);
  });

  test("stays sound when callbacks throw or stop", () => {
    const { set } = setUp({ dispose: boom });
    for (const i of range(1, 3)) set.insert(i, i);
    let visits = 0;
    set.each(() => (visits++, STOP));
    expectBoom(() => set.find(1, boom));
    expectBoom(() => set.each(boom));
    expectBoom(() => set.findWith(1, { ...matcher, compare: boom }));
    set.erase(1);
    expectBoom(() => set.reclaimer.flush());
    set.check();
    expect([visits, set.size]).toEqual([1, 2]);
  });

  test("lets a disposer use the set after another has thrown", () => {
    let calls = 0;
    const { set } = setUp({ dispose: (e) => (++calls === 1 ? boom() : set.insert(100 + e, e)) });
    for (const i of range(1, 8)) set.insert(i, i);
    expectBoom(() => range(1, 8).forEach((key) => set.erase(key)));
    expect(calls).toBeGreaterThan(1);
    expect(range(101, 108).filter((key) => set.has(key))).toHaveLength(calls - 1);
  });

  test("leaves what it holds at detach to another attachment", () => {
    const { set, disposed } = setUp();
    const description = structuredClone(set.description) as never;
    expectError(() => kind.attach(description), "INVALID_ARGUMENT", "dispose");
    const other = kind.attach(description, { dispose: boom });
    expect(other.reclaimer).toBe(set.reclaimer);
    set.insert(1, 5);
    const held = other.extract(1);
    other.detach();
    held?.release();
    set.reclaimer.flush();
    expect(disposed).toEqual([5]);
    expectError(() => other.has(1), "INVALID_ARGUMENT", "detached");
  });

  test("refuses bad arguments", () => {
    const { set } = setUp();
    expectError(() => set.insert(NaN, 1), "INVALID_KEY");
    expectError(() => set.insert(1, 0), "INVALID_ARGUMENT");
    expectError(() => setUp({ capacity: 0 }), "INVALID_ARGUMENT");
    const wrong = { ...set.description, kind: "Other" } as never;
    expectError(() => kind.attach(wrong), "INVALID_ARGUMENT", "Other");
  });
});
