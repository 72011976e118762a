import fc from "fast-check";
import { expect, test } from "vitest";
import { EllenTree, Epochs, type Extracted } from "../../../../src/threads/index.js";
import { range } from "../../../support/collections.js";
import { expectError } from "../../../support/errors.js";
import { forAll, upTo } from "../../../support/property.js";

const keys = fc.oneof(fc.constantFrom(-Infinity, Infinity, 0.5), fc.integer({ min: -9, max: 9 }));

function treeOf(given: number[], reclaimer = new Epochs()): EllenTree {
  const tree = new EllenTree({ capacity: given.length, reclaimer });
  given.forEach((key, i) => tree.insert(key, i + 1));
  return tree;
}

test("walks in order of key, and extracts from both ends", () => {
  forAll(upTo(60, fc.oneof(keys, keys, fc.constantFrom("min", "max"))), 50, (steps) => {
    const tree = new EllenTree({ capacity: 32 });
    let model: number[] = [];
    for (const step of steps) {
      if (typeof step === "number") {
        tree.insert(step, 1);
        model = [...model.filter((k) => k < step), step, ...model.filter((k) => k > step)];
      } else {
        const held = step === "min" ? tree.extractMin() : tree.extractMax();
        expect(held?.key).toBe(step === "min" ? model.shift() : model.pop());
        held?.release();
      }
      const seen: number[] = [];
      tree.each((_element, key) => seen.push(key));
      expect(seen).toEqual(model);
      tree.check();
    }
  });
});

test("finds a match in a range, and shows compare only elements that are there", () => {
  forAll(fc.tuple(upTo(30, keys), upTo(15, keys), keys), 100, ([added, erased, low]) => {
    const tree = treeOf([3, ...added]);
    for (const key of erased) tree.erase(key);
    const matches = [3, ...added].filter((k) => k >= low && k <= low + 1).map((k) => tree.find(k));
    const compare = (from: number, key: number, element: number) => {
      expect([tree.has(key), tree.find(key)]).toEqual([true, element]);
      return key > from + 1 ? -1 : Number(key < from);
    };
    expect(matches.some(Boolean) ? matches.filter(Boolean) : [0]).toContain(
      tree.findWith(low, { compare }),
    );
  });
});

test("releases the element in an object that is reused, even when it is empty", () => {
  const disposed: number[] = [];
  const tree = new EllenTree({ capacity: 4, dispose: (e) => void disposed.push(e) });
  for (const i of [1, 2]) tree.insert(i, i);
  expectError(() => tree.extractMin({} as Extracted), "INVALID_ARGUMENT");
  const held = tree.extractMin();
  expect(tree.extractMax(held)).toBe(held);
  tree.reclaimer.flush();
  expect(disposed).toEqual([1]);
  expect(tree.extractMin(held)).toBeUndefined();
  expect(disposed).toEqual([1, 2]);
});

test("can be filled with sorted keys and emptied within one read section", () => {
  const epochs = new Epochs({ threads: 1, batch: 1 });
  epochs.read(() => {
    const tree = treeOf(range(1, 1000), epochs);
    tree.check();
    tree.clear();
    expect(tree.size).toBe(0);
  });
});
