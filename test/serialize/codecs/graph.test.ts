import { checksum, f32, Graph, List, object, restore, snapshot, str, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { columnOf, sheetOf, type Sheet } from "../../../src/serialize/model/sheet.js";
import { expectError } from "../../support/errors.js";
import { pick } from "../../support/property.js";
import { loadEdited, rolesOf, testContinuation, visited, type Game } from "../continuation.js";
import { transfer } from "../replicas.js";

function defineDebts(world: World): Game {
  const Person = world.component("Person");
  const payments = object((): number[] => [], { encode: (list) => list });
  const owes = new Graph(world, "owes", { fields: { amount: f32, note: str, payments } });
  const debtors = new List(world, "debtors", { where: [owes] });
  const people = world.query(Person);
  return {
    play([name, a, b, c]) {
      if (name === "spawn" || people.size === 0) return void world.spawn(Person);
      const [from, to] = [a, b].map((roll) => pick([...people], roll));
      const edge = owes.firstFrom(from);
      if (name === "link") owes.link(from, to, { amount: c, note: `${a}` });
      else if (name === "destroy") world.destroy(from);
      else if (edge === 0) return;
      else if (name === "pay") owes.data.payments[edge].push(c);
      else owes.unlink(from, owes.targetOf(edge));
    },
    look: () => [
      [...debtors],
      visited((visit) => owes.eachEdge(visit)).map((edge) => JSON.stringify(owes.get(edge))),
      [...people].map((e) => [
        visited((visit) => owes.eachFrom(e, visit)),
        visited((visit) => owes.eachTo(e, visit)),
        [...world.query(owes.to(e))].map((from) => owes.find(from, e)),
      ]),
    ],
  };
}

function createGraph(options = {}) {
  const world = new World({ capacity: 4 });
  const owes = new Graph(world, "owes", { fields: { amount: f32(7) }, ...options });
  for (let i = 0; i < 4; i++) world.spawn();
  const loadSheets = (sheets: Record<string, Sheet>) =>
    loadEdited(world, world, "owes", (saved) => {
      saved.clear();
      for (const [role, sheet] of Object.entries(sheets)) saved.set(role, sheet);
    });
  return { world, owes, loadSheets };
}

const edgesOf = (from: number[], to: number[]) =>
  sheetOf(from.length, { from: columnOf("entity", from), to: columnOf("entity", to) });
const numbered = (...edges: number[]) => sheetOf(edges.length, { edge: columnOf("i32", edges) });

describe("a graph", () => {
  testContinuation({ spawn: 2, link: 9, pay: 2, unlink: 3, destroy: 1 }, 16, defineDebts);

  test("saves edge numbers only when they do not count up, and its order without them", () => {
    const { world, owes } = createGraph();
    [2, 3].forEach((to) => owes.link(1, to));
    expect(rolesOf(world, "owes")).toEqual(["edges", "data"]);
    owes.unlink(1, 2);
    owes.link(1, 4);
    loadEdited(world, world, "owes", (sheets) => expect(sheets.delete("numbers")).toBe(true));
    const edges = visited((visit) => owes.eachFrom(1, visit));
    expect(edges.map((edge) => owes.targetOf(edge))).toEqual([3, 4]);
  });

  test("gives defaults to edges with no data, and ignores numbers that an edit has outdated", () => {
    const { owes, loadSheets } = createGraph();
    loadSheets({ edges: edgesOf([1, 2], [2, 2]), numbers: numbered(4) });
    expect([owes.find(1, 2), owes.find(2, 2), owes.get(2)]).toEqual([1, 2, { amount: 7 }]);
  });

  test("refuses edges that it cannot hold, and changes nothing", () => {
    const { world, owes, loadSheets } = createGraph({ capacity: 2 });
    owes.link(3, 4, { amount: 1 });
    const sum = checksum(world);
    const edges = edgesOf([1, 2], [2, 1]);
    expectError(() => loadSheets({ edges: edgesOf([1, 1], [2, 2]) }), "CORRUPT_SAVE", "twice");
    expectError(() => loadSheets({ edges: edgesOf([1], [0]) }), "CORRUPT_SAVE", "lacks an end");
    expectError(() => loadSheets({ edges, data: sheetOf(1) }), "CORRUPT_SAVE", "data for 1");
    expectError(() => loadSheets({ edges, numbers: numbered(1, 1) }), "CORRUPT_SAVE", "repeat");
    expectError(() => loadSheets({ edges, numbers: numbered(-1, 1) }), "CORRUPT_SAVE", "below");
    expectError(() => loadSheets({ edges, numbers: numbered(1, 3) }), "GRAPH_FULL", "edge 3");
    expectError(() => loadSheets({ edges: edgesOf([1, 2, 3], [1, 1, 1]) }), "GRAPH_FULL", "owes");
    world.check();
    expect(checksum(world)).toBe(sum);
  });

  test("calls no listener for a restore or a load, then or later", () => {
    const { world, owes } = createGraph();
    const heard: string[] = [];
    const edge = owes.link(1, 2);
    owes.onLink(() => heard.push("link"));
    owes.onUnlink(() => heard.push("unlink"));
    restore(world, snapshot(world));
    transfer(world, world);
    owes.unlink(1, owes.targetOf(edge));
    expect(heard).toEqual(["unlink"]);
  });

  test("names an object field that it cannot copy, unless it is transient and so is emptied", () => {
    const fields = { rope: object(() => new Map()) };
    expectError(() => snapshot(createGraph({ fields }).world), "NOT_REWINDABLE", "owes.rope");
    const { world, owes } = createGraph({ fields, transient: true });
    const debtors = new List(world, "debtors", { where: [owes] });
    const sum = checksum(world);
    for (const rewind of [() => restore(world, snapshot(world)), () => transfer(world, world)]) {
      expect([owes.link(1, 2), checksum(world)]).toEqual([1, sum]);
      rewind();
      world.check();
      expect([owes.edgeCount, debtors.size]).toEqual([0, 0]);
    }
  });

  test("is emptied by a restore from before its definition", () => {
    const { world } = createGraph();
    const saved = snapshot(world);
    const late = new Graph(world, "late");
    late.link(1, 2);
    restore(world, saved);
    world.check();
    expect([late.edgeCount, late.link(3, 4)]).toEqual([0, 1]);
  });
});
