import { checksum, List, Relation, restore, snapshot, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { columnOf, sheetOf } from "../../../src/serialize/model/sheet.js";
import { expectError } from "../../support/errors.js";
import { pick } from "../../support/property.js";
import { loadEdited, testContinuation, visited, type Game } from "../continuation.js";
import { transfer } from "../replicas.js";

function defineTrees(world: World): Game {
  const Node = world.component("Node");
  const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
  const follows = new Relation(world, "follows");
  const children = new List(world, "children", { where: [childOf] });
  const nodes = world.query(Node);
  return {
    play([name, a, b, c]) {
      if (name === "spawn" || nodes.size === 0) return void world.spawn(Node);
      const [e, target] = [a, b].map((roll) => pick([...nodes], roll));
      const relation = pick([childOf, follows], c);
      if (name === "destroy") world.destroy(e);
      else if (name === "unlink") relation.unlink(e);
      else if (name === "reverse") relation.reverse(e);
      else if (e === target || relation.isDescendant(target, e)) return;
      else if (name === "link") relation.link(e, target);
      else relation.linkFront(e, target);
    },
    look: () => [
      [...children],
      [childOf, follows].map((relation) => [
        [...relation.ids.subarray(0, relation.collect())],
        visited((visit) => relation.eachTarget(visit)),
        [...nodes].map((e) => [relation.targets[e], [...world.query(relation.to(e))]]),
      ]),
    ],
  };
}

function createTree(count: number, options = {}) {
  const world = new World({ capacity: count });
  const childOf = new Relation(world, "childOf", options);
  for (let i = 0; i < count; i++) world.spawn();
  const loadRows = (members: number[], targets: number[]) =>
    loadEdited(world, world, "childOf", (sheets) =>
      sheets.set("members", sheetOf(members, { target: columnOf("entity", targets) })),
    );
  return { world, childOf, loadRows };
}

describe("a relation", () => {
  const weights = { spawn: 4, link: 6, linkFront: 3, reverse: 1, unlink: 1, destroy: 1 };
  testContinuation(weights, 16, defineTrees);

  test("brings back the members of a query whose target had been destroyed", () => {
    const { world, childOf } = createTree(3);
    childOf.link(2, 1);
    const members = world.query(childOf.to(1));
    const saved = snapshot(world);
    world.destroy(1);
    childOf.link(3, world.spawn());
    expect([...members]).toEqual([]);
    restore(world, saved);
    expect([...members]).toEqual([2]);
  });

  test.each(["down", "up"])("loads a chain of 30,000 whose rows go %s", (way) => {
    const { world, childOf, loadRows } = createTree(30_000);
    const members = Array.from({ length: 29_999 }, (_, i) => (way === "up" ? 30_000 - i : i + 2));
    const targets = members.map((e) => e - 1);
    loadRows(members, targets);
    expect(childOf.depthOf(30_000)).toBe(29_999);
    world.check();
  });

  test("refuses a saved cycle, or a member with no target, and changes nothing", () => {
    const { world, childOf, loadRows } = createTree(3);
    childOf.link(3, 1);
    expectError(() => loadRows([1, 2, 3], [2, 3, 1]), "RELATION_CYCLE", "childOf");
    expectError(() => loadRows([1], [1]), "RELATION_CYCLE");
    expectError(() => loadRows([1], [0]), "CORRUPT_SAVE", "no target");
    world.check();
    expect([1, 2, 3].map((e) => childOf.targets[e])).toEqual([0, 0, 1]);
  });

  test("is left out and emptied if it is transient, as is a container that follows it", () => {
    const { world, childOf } = createTree(3, { transient: true });
    const children = new List(world, "children", { where: [childOf.to(1)] });
    const sum = checksum(world);
    childOf.link(2, 1);
    expect(checksum(world)).toBe(sum);
    for (const rewind of [() => restore(world, snapshot(world)), () => transfer(world, world)]) {
      childOf.link(2, 1);
      rewind();
      world.check();
      expect([childOf.collect(), childOf.targets[2], children.size]).toEqual([0, 0, 0]);
    }
    expectError(() => createTree(1, { transient: 1 }), "INVALID_ARGUMENT", "transient");
  });

  test("is emptied by a restore from before its definition", () => {
    const { world } = createTree(2);
    const saved = snapshot(world);
    const late = new Relation(world, "late", { onTargetDestroyed: "throw" });
    late.link(2, 1);
    restore(world, saved);
    world.check();
    expect([late.size, world.destroy(1)]).toEqual([0, true]);
  });
});
