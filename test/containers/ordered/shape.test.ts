import { AvlTree, NONE, restore, snapshot } from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { setUp, TREES } from "./kinds.js";

const shapeOf = (tree, e = tree.root()) =>
  e === NONE ? [] : [shapeOf(tree, tree.left(e)), e, shapeOf(tree, tree.right(e))];
const depthOf = (shape) =>
  shape.length === 0 ? 0 : 1 + Math.max(depthOf(shape[0]), depthOf(shape[2]));

const KEYS = Array.from({ length: 40 }, (_, i) => (i * 17) % 31);

describe.each(TREES)("%s", (_, Kind) => {
  test("its links make one tree of the members in order, down to the last one", () => {
    const { world, tree } = setUp(Kind, KEYS);
    const model = KEYS.map((_, i) => i + 1).sort((a, b) => KEYS[a - 1] - KEYS[b - 1]);
    while (model.length > 0) {
      expect(shapeOf(tree).flat(Infinity)).toEqual(model);
      expect(depthOf(shapeOf(tree))).toBe(tree.height());
      for (const e of model) {
        const parent = model.find((p) => tree.left(p) === e || tree.right(p) === e);
        expect(tree.parent(e)).toBe(parent ?? NONE);
      }
      world.destroy(model.splice(7 % model.length, 1)[0]);
    }
    expect(tree.root()).toBe(NONE);
  });

  test("a restore brings the shape back", () => {
    const { world, tree } = setUp(Kind, KEYS);
    const [before, saved] = [shapeOf(tree), snapshot(world)];
    world.destroy(tree.root());
    restore(world, saved);
    expect(shapeOf(tree)).toEqual(before);
  });

  test.each(["left", "right", "parent"])("%s refuses a non-member", (link) => {
    const { tree, spawn } = setUp(Kind, [1]);
    expectError(() => tree[link](spawn(2)), "NOT_A_MEMBER", "jobs");
  });
});

test("three ascending keys rotate the middle one to the root", () => {
  const { tree } = setUp(AvlTree, [10, 20, 30]);
  expect([tree.root(), tree.left(2), tree.right(2), tree.parent(3)]).toEqual([2, 1, 3, 2]);
});
