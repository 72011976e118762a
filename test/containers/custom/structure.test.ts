import fc from "fast-check";
import { CustomContainer, f32, List, NONE, RedBlackTree, World } from "hookwork";
import { expect, test, vi } from "vitest";
import { sortedBy, visited, without } from "../../support/collections.js";
import { attempt, BOOM, boom, expectBoom, expectError } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { SortedArray, Tally } from "../../support/structures.js";

function createScene<S extends Tally>(Structure: new (column: Float32Array) => S) {
  const world = new World({ capacity: 100 });
  const Unit = world.component("Unit", { rank: f32, other: f32 });
  const structure = new Structure(Unit.rank);
  const custom = new CustomContainer(world, "custom", { structure, reads: [Unit] });
  const spawn = (rank: number, ...parts) => world.spawn([Unit, { rank }], custom, ...parts);
  return { world, Unit, structure, custom, spawn };
}

test("a structure and its walks follow a model, through changes made inside walks", PATIENT, () => {
  const name = weighted({ spawn: 4, destroy: 1, erase: 1, set: 2, sync: 2 });
  const step = fc.record({ name, roll: die, rank: fc.nat(4), isInWalk: fc.boolean() });
  forAll(upTo(40, step), 100, (steps) => {
    const { world, Unit, structure, custom, spawn } = createScene(SortedArray);
    let model: number[] = [];
    const settle = (moved: number[]) =>
      (model = sortedBy([...without(model, ...moved), ...moved], (e) => Unit.rank[e]));
    /** Returns the entities that it removed or moved. */
    function apply({ name, roll, rank }): number[] {
      if (name === "spawn" || model.length === 0) return settle([spawn(rank)]) && [];
      const e = pick(model, roll);
      if (name === "destroy" || name === "erase") {
        model = without(model, e);
        return (name === "erase" ? custom.erase(e) : world.destroy(e)) && [e];
      }
      const chosen = name === "set" ? [e] : model.filter((other) => other % 3 === e % 3);
      const moved = chosen.filter((other) => Unit.rank[other] !== rank);
      if (name === "set") world.set(e, Unit, { rank });
      else for (const other of chosen) Unit.rank[other] = rank;
      if (name === "sync") custom.sync();
      return settle(moved) && moved;
    }
    for (const step of steps) {
      const [first, ...rest] = model;
      if (step.isInWalk && first !== undefined) {
        let gone: number[];
        const walked = visited(custom.each.bind(custom), (_, i) => i === 0 && (gone = apply(step)));
        expect(walked).toEqual([first, ...without(rest, ...gone)]);
      } else apply(step);
      world.check();
      expectMembers(custom, model);
      expect(structure.members).toEqual(model);
    }
  });
});

test("without isCurrent every update relinks, and a walk in numbers misses no one", () => {
  const { world, Unit, structure, custom, spawn } = createScene(Tally);
  const [a, b] = [spawn(1), spawn(2)];
  const walked = visited(custom.each.bind(custom), () => world.set(b, Unit, { rank: 5 }));
  Unit.rank[a] = 7;
  custom.sync();
  expect(walked).toEqual([a, b]);
  expect(custom.structure).toBe(structure);
  expect(Object.fromEntries(structure.values)).toEqual({ [a]: 7, [b]: 5 });
});

test("isCurrent saves a relink", () => {
  const { world, Unit, structure, custom, spawn } = createScene(SortedArray);
  const e = spawn(1);
  const link = vi.spyOn(structure, "link");
  world.set(e, Unit, { other: 3 });
  custom.sync();
  expect(link).not.toHaveBeenCalled();
});

test("what prepare refuses changes nothing, in a spawn, a set or a sync", () => {
  const { world, Unit, structure, custom, spawn } = createScene(SortedArray);
  const [a, b] = [spawn(1), spawn(2)];
  expect(() => spawn(NaN)).toThrow(RangeError);
  expect(() => world.set(a, Unit, { rank: NaN })).toThrow(RangeError);
  expect([world.size, Unit.rank[a]]).toEqual([2, 1]);
  [Unit.rank[a], Unit.rank[b]] = [3, NaN];
  expect(() => custom.sync()).toThrow(RangeError);
  expect([...structure.values.values()]).toEqual([1, 2]);
  world.check();
});

test("a constructor that fails leaves the structure empty, and the tag free", () => {
  const { world, Unit, spawn } = createScene(Tally);
  const [a, b] = [spawn(1), spawn(NaN)];
  const options = { structure: new SortedArray(Unit.rank), reads: [Unit], where: [] };
  expect(() => new CustomContainer(world, "late", options)).toThrow(RangeError);
  world.destroy(b);
  expectMembers(new CustomContainer(world, "late", options), [a]);
});

test.each(["prepare", "isCurrent"] as const)("%s may not change the world", (method) => {
  const { world, Unit, structure, spawn } = createScene(SortedArray);
  const e = spawn(1);
  structure[method] = () => world.spawn() < 0;
  expectError(() => world.set(e, Unit, { rank: 2 }), "REENTRANT_CALL");
  expect([world.size, Unit.rank[e]]).toEqual([1, 1]);
});

test.each(["link", "unlink", "next"] as const)(
  "when %s throws, the change completes, and every later use of the structure reports it",
  (method) => {
    const { world, Unit, structure, custom, spawn } = createScene(SortedArray);
    const tree = new RedBlackTree(world, "tree", { key: Unit.rank, where: [] });
    const [a, b] = [spawn(1), spawn(2)];
    structure[method] = boom;
    world.set(a, Unit, { rank: 3 });
    expectMembers(tree, [b, a]);
    const uses = [() => custom.structure, () => spawn(4), () => custom.sync(), () => world.check()];
    for (const use of uses) expectError(use, "BROKEN_INVARIANT", '"custom"', method, "boom");
    expect(attempt(uses[0]).error).toHaveProperty("cause", BOOM);
    expect([...custom]).toEqual([b, a]);
    custom.clearAndDispose(world.destroy);
    expect([world.size, custom.size, tree.size]).toEqual([0, 0, 0]);
  },
);

test("a destroy completes though unlink tries to change the world", () => {
  const { world, structure, custom, spawn } = createScene(Tally);
  const list = new List(world, "list");
  const e = spawn(1, list);
  structure.unlink = () => void world.spawn();
  expect([world.destroy(e), world.size, list.first()]).toEqual([true, 0, NONE]);
  expectError(() => custom.check(), "BROKEN_INVARIANT", "may not change the world");
});

test.each([undefined, 1, 2, 1.5])("a next that returns %s is reported", (answer) => {
  const { world, structure, custom, spawn } = createScene(SortedArray);
  world.spawn();
  structure.next = () => answer;
  expect([spawn(1)]).toEqual([...custom]);
  expectError(() => custom.check(), "BROKEN_INVARIANT", `next(2) returned ${answer}`);
});

test("check notices an order that changed outside link, and runs the structure's own", () => {
  const { world, structure, spawn } = createScene(SortedArray);
  [1, 2].forEach((rank) => spawn(rank));
  structure.members.reverse();
  expectError(() => world.check(), "BROKEN_INVARIANT", "outside of link");
  structure.members.reverse();
  structure.check = boom;
  expectBoom(() => world.check());
});

test.each([
  [undefined, "options"],
  [{}, "The structure"],
  [{ structure: Tally }, "The structure"],
  [{ structure: { link: boom } }, "structure.unlink"],
  [{ structure: { link: boom, unlink: boom, next: [] } }, "structure.next"],
  [{ structure: new Tally([]), reads: 1 }, "reads"],
])("wrong options are refused (%#)", (options, mention) => {
  const create = () => new CustomContainer(new World({ capacity: 1 }), "custom", options);
  expectError(create, "INVALID_ARGUMENT", mention, '"custom"');
});
