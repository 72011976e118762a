import { entity, fixedArray, Graph, List, NONE, object, STOP, str, u64, u8 } from "hookwork";
import { describe, expect, test } from "vitest";
import { follow, visited } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { spawnSome } from "../../support/worlds.js";
import { setUp } from "./scene.js";

test("an edge is found from both ends, in order of linking", () => {
  const { owes, linkAll } = setUp();
  expect(linkAll("1>3", "2>3", "1>2", "3>1", "1>1")).toEqual([1, 2, 3, 4, 5]);
  expect(visited((visit) => owes.eachFrom(1, visit))).toEqual([1, 3, 5]);
  expect(follow(owes.firstFrom(1), (edge) => owes.nextFrom(edge))).toEqual([1, 3, 5]);
  expect(visited((visit) => owes.eachTo(1, visit))).toEqual([4, 5]);
  expect(follow(owes.firstTo(3), (edge) => owes.nextTo(edge))).toEqual([1, 2]);
  expect([owes.find(1, 2), owes.find(2, 1), owes.hasEdge(3, 1)]).toEqual([3, NONE, true]);
  expect([owes.countFrom(1), owes.countTo(1), owes.edgeCount, owes.size]).toEqual([3, 2, 5, 3]);
  expect([owes.has(2), owes.has(4), owes.tag]).toEqual([true, false, "owes"]);
});

test("linking again keeps the edge and the omitted fields, and a new edge has the defaults", () => {
  const { owes } = setUp();
  const edge = owes.link(1, 2, { rate: 3 });
  expect(owes.link(1, 2, { amount: 5 })).toBe(edge);
  owes.data.amount[edge] += 1;
  expect(owes.get(edge)).toEqual({ amount: 6, rate: 3 });
  expect([owes.unlink(1, 2), owes.unlink(1, 2)]).toEqual([true, false]);
  expect(owes.link(3, 4)).toBe(edge);
  expect(owes.get(edge)).toEqual({ amount: 1, rate: 0 });
});

test("each edge has objects of its own, and lets go of them", () => {
  const { owes, linkAll } = setUp({ fields: { notes: object(() => []), why: str("rent") } });
  const [first, second] = linkAll("1>2", "1>3");
  owes.data.notes[first].push("late");
  expect(owes.get(second)).toEqual({ notes: [], why: "rent" });
  owes.unlink(1, 2);
  expect(owes.data.notes[first]).toBeUndefined();
});

test("wide fields have a row for every edge, beyond the world's capacity too", () => {
  const { world, owes } = setUp({ fields: { id: u64, tint: fixedArray(u8, 2) }, capacity: 121 });
  const people = spawnSome(world, 11);
  for (const a of people) for (const b of people) owes.link(a, b, { id: 7n, tint: [a, b] });
  expect([owes.get(121).id, ...owes.get(121).tint]).toEqual([7n, 17, 17]);
});

test("unlinkFrom and unlinkTo count what they remove, and clear removes the rest", () => {
  const { owes, linkAll, allEdges } = setUp();
  linkAll("1>2", "1>3", "2>3", "4>3", "3>1");
  expect([owes.unlinkFrom(1), owes.unlinkTo(3), owes.unlinkTo(3)]).toEqual([2, 2, 0]);
  expect(allEdges()).toEqual(["3>1"]);
  owes.clear();
  expect([owes.edgeCount, owes.size]).toEqual([0, 0]);
});

test("destroying an end removes its edges, and neither its successor nor a clone has any", () => {
  const { world, owes, linkAll, allEdges } = setUp();
  linkAll("1>2", "2>1", "1>1", "3>1", "3>2");
  world.destroy(1);
  expect([world.spawn(), world.clone(3)]).toEqual([1, 7]);
  expect(allEdges()).toEqual(["3>2"]);
  expect([...world.query(owes)]).toEqual([3]);
});

test("the lowest free number is used first, but not before the step or walk ends", () => {
  const { world, owes, linkAll } = setUp();
  const likes = new Graph(world, "likes");
  linkAll("1>2", "1>3", "1>4");
  likes.link(1, 2);
  world.system("churn", () => {
    likes.clear();
    owes.unlink(1, 3);
    owes.unlink(1, 2);
    expect([owes.link(2, 3), likes.link(2, 3)]).toEqual([4, 2]);
  });
  world.step(1);
  expect([...linkAll("2>4", "2>5"), likes.link(2, 4)]).toEqual([1, 2, 1]);
  owes.eachFrom(1, () => owes.unlink(1, 4) && expect(owes.link(5, 6)).toBe(5));
  expect(owes.link(6, 5)).toBe(3);
});

test("a walk passes its argument on, and stops when told to", () => {
  const { owes, linkAll } = setUp();
  linkAll("1>2", "1>3", "3>2");
  const seen = [];
  const visit = (edge, arg) => seen.push(arg + edge) && STOP;
  owes.eachFrom(1, visit, "from");
  owes.eachTo(2, visit, "to");
  owes.eachEdge(visit, "all");
  expect(seen).toEqual(["from1", "to1", "all1"]);
});

test("a walk skips new edges, even with numbers beyond the world's capacity", () => {
  const { world, owes } = setUp({ capacity: 1000 });
  const people = spawnSome(world, 20);
  for (const a of people) for (const b of people) owes.link(a, b);
  const relink = (edge) => owes.link(1 + (edge % 6), owes.targetOf(edge));
  expect(visited((visit) => owes.eachEdge(visit), relink)).toHaveLength(400);
});

describe("errors", () => {
  test("a full graph refuses an edge, changes nothing, and says what is held", () => {
    const { world, owes, linkAll, allEdges } = setUp({ capacity: 2 });
    linkAll("1>2", "1>3");
    expectError(() => owes.link(4, 5), "GRAPH_FULL", "owes", "2 edges", "capacity");
    expectError(() => world.spawn(owes.to(1)), "GRAPH_FULL");
    expect([allEdges(), owes.has(4), world.size]).toEqual([["1>2", "1>3"], false, 6]);
    expect(owes.link(1, 2, { amount: 2 })).toBe(1);
    const swap = () => owes.unlink(1, 2) && owes.link(4, 5);
    expectError(() => owes.eachEdge(swap), "GRAPH_FULL", "1 more once");
  });

  test("bad ends and values are refused, and take no number", () => {
    const { world, owes } = setUp();
    expectError(() => owes.link(1, 9), "DEAD_ENTITY", "owes", 9);
    expectError(() => owes.link(NONE, 1), "DEAD_ENTITY");
    expectError(() => owes.find(1, world.handle(2)), "INVALID_ENTITY");
    expectError(() => owes.link(1, 2, { amout: 1 }), "UNKNOWN_FIELD", "amout");
    expectError(() => owes.link(1, 2, { amount: "1" }), "INVALID_VALUE", "owes.amount");
    expect([owes.has(9), owes.countTo(-1), owes.unlink(9, 1000)]).toEqual([false, 0, false]);
    expect(owes.link(1, 2)).toBe(1);
    expectError(() => owes.set(1, { amount: 7, rate: null }), "INVALID_VALUE");
    expect(owes.get(1).amount).toBe(1);
  });

  test.each([NONE, 1, -1, 2 ** 40])("edge %d has no ends, and cannot be read", (edge) => {
    const { owes } = setUp();
    owes.link(1, 2);
    owes.clear();
    expect([owes.sourceOf(edge), owes.targetOf(edge)]).toEqual([NONE, NONE]);
    for (const call of ["get", "set", "nextFrom", "nextTo"]) {
      expectError(() => owes[call](edge, {}), "DEAD_EDGE", "owes", edge);
    }
    expectError(() => owes.sourceOf(1.5), "INVALID_ARGUMENT", "1.5");
  });

  test("bad definitions are refused, and leave the name free", () => {
    const { world } = setUp();
    expectError(() => new Graph(world, "owes"), "DUPLICATE_NAME");
    const bad = [{ capacity: 0 }, { capacity: 2 ** 24 }, { field: {} }, { fields: { by: entity } }];
    for (const options of bad) {
      expectError(() => new Graph(world, "likes", options), "INVALID_ARGUMENT", "likes");
    }
    expect(new Graph(world, "likes").data).toEqual({});
  });

  test("a factory that throws leaves no trace", () => {
    const { owes } = setUp({ fields: { note: object(boom) } });
    expectBoom(() => owes.link(1, 2));
    expect([owes.size, owes.link(3, 4, { note: 1 })]).toEqual([0, 1]);
  });

  test("a factory may not change the graph", () => {
    const { world, owes, allEdges } = setUp();
    owes.link(1, 2);
    const calls = [
      () => owes.link(3, 4),
      () => owes.set(1, {}),
      () => owes.unlink(1, 2),
      () => owes.clear(),
    ];
    calls.forEach((call, i) => {
      const Meddler = world.component(`Meddler${i}`, { value: object(call) });
      expectError(() => world.add(1, Meddler), "REENTRANT_CALL");
    });
    expect(allEdges()).toEqual(["1>2"]);
  });

  test("a graph is a term, but not a part", () => {
    const { world, owes } = setUp();
    expect(new List(world, "debtors", { where: [owes] }).size).toBe(0);
    expectError(() => world.spawn(owes), "INVALID_ARGUMENT", 'Graph "owes"');
  });
});
