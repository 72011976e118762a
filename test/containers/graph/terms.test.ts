import { anyOf, Heap, List, NONE, not } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { watch } from "../../support/worlds.js";
import { setUp } from "./scene.js";

test("queries follow edges to anyone, and to one target", () => {
  const { world, owes, linkAll } = setUp();
  const terms = [owes, owes.to(2), not(owes.to(2)), anyOf(owes.to(2), owes.to(4))];
  const matches = () => terms.map((term) => [...world.query(term)].join(""));
  linkAll("3>2", "1>2", "1>4", "5>6");
  expect(matches()).toEqual(["135", "13", "2456", "13"]);
  owes.unlink(1, 2);
  expect(matches()).toEqual(["135", "3", "12456", "13"]);
  world.destroy(2);
  owes.link(5, world.spawn());
  expect(matches()).toEqual(["15", "", "123456", "1"]);
});

test("observers and where containers follow only the edges that their terms name", () => {
  const { world, owes, linkAll } = setUp();
  const [toAnyone, toTwo] = [owes, owes.to(2)].map((term) => watch(world, term));
  const debtors = new List(world, "debtors", { where: [owes.to(2)] });
  linkAll("3>2", "1>4", "1>2", "1>5");
  expect([...debtors]).toEqual([3, 1]);
  owes.unlink(1, 4);
  world.destroy(2);
  expect([toAnyone, toTwo]).toEqual([
    ["+3", "+1", "-3"],
    ["+3", "+1", "-3", "-1"],
  ]);
  expect(debtors.size).toBe(0);
});

test("a spawn links to each target that it names, and refuses a dead one", () => {
  const { world, owes, allEdges } = setUp();
  const debtor = world.prefab(owes.to(1), owes.to(2), owes.to(1));
  const events = watch(world, world.query(owes.to(1), owes.to(2)));
  world.spawn(debtor);
  expect([allEdges(), events, owes.get(1).amount]).toEqual([["7>1", "7>2"], ["+7"], 1]);
  world.destroy(2);
  world.system("retry", () => {
    expectError(() => world.spawn(debtor), "DEAD_ENTITY");
    expect(owes.link(3, 4)).toBe(2);
  });
  world.step(1);
});

test("an edge that onRemove links keeps its source in the graph", () => {
  const { world, owes, allEdges } = setUp();
  owes.link(1, 2);
  const events = watch(world, owes);
  const off = world.onRemove(owes, (e) => owes.link(e, 3));
  owes.unlink(1, 2);
  off();
  expect([allEdges(), events]).toEqual([["1>3"], ["-1", "+1"]]);
});

test("an edge that onRemove unlinks does not call off the one being unlinked", () => {
  const { world, owes, linkAll } = setUp();
  linkAll("1>2", "1>3");
  const events = watch(world, owes.to(2));
  world.onRemove(owes.to(2), (e) => owes.unlink(e, 3));
  owes.unlink(1, 2);
  expect([owes.has(1), events]).toEqual([false, ["-1"]]);
});

test("a link gives way to an observer that links the pair, or destroys the target", () => {
  const { world, owes, allEdges } = setUp();
  world.onRemove(not(owes), (e) => (e === 1 ? owes.link(1, 2, { rate: 2 }) : world.destroy(4)));
  expect(owes.get(owes.link(1, 2, { amount: 5 }))).toEqual({ amount: 5, rate: 2 });
  expect(owes.link(3, 4)).toBe(NONE);
  expect(allEdges()).toEqual(["1>2"]);
});

test("a container that refuses the source stops a link or an unlink, but not a destroy", () => {
  const { world, owes, linkAll, allEdges } = setUp();
  const Vain = world.component("Vain");
  linkAll("1>2");
  world.add(1, Vain);
  new Heap(world, "a", { priority: boom, reads: [Vain], where: [owes.to(3)] });
  new Heap(world, "b", { priority: boom, reads: [Vain], where: [not(owes)] });
  expectBoom(() => owes.link(1, 3));
  expectBoom(() => owes.unlink(1, 2));
  expect([allEdges(), owes.link(4, 5)]).toEqual([["1>2"], 2]);
  expectBoom(() => world.destroy(2));
  expect(allEdges()).toEqual(["4>5"]);
});
