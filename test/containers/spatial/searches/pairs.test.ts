import { STOP } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../../support/errors.js";
import { row, setUp } from "../scene.js";

test("visits once each pair within the radius, edge included, whatever the cell size", () => {
  for (const cellSize of [0.01, 2, 100]) {
    expect(setUp(row(4), { cellSize }).pairs(2)).toEqual(["1-2", "1-3", "2-3", "2-4", "3-4"]);
  }
});

test("passes its last argument on, and ends at STOP", () => {
  const calls = [];
  setUp(row(4)).grid.eachPair(9, (a, b, out) => out.push(a !== b) === 2 && STOP, calls);
  expect(calls).toEqual([true, true]);
});

test.each([0, 1])("visits no pair with an entity that was destroyed as argument %i", (side) => {
  const { world, pairs } = setUp(row(6));
  const results = [];
  pairs(9, (...pair) => results.push(world.isAlive(pair[1 - side]) && world.destroy(pair[side])));
  expect([results, world.size]).toEqual([[true, true, true, true, true], 1]);
});

test("visits no pair with a newcomer, or with a member that left and came back", () => {
  const { grid, pairs, place } = setUp(row(5));
  const found = pairs(9, (a, b) => {
    for (const e of [...grid]) if (e !== a && e !== b && grid.erase(e)) grid.insert(e);
    place([0, 0]);
  });
  expect(found).toHaveLength(1);
});

test("visits the pairs of the start while members move apart", () => {
  const { world, Position, pairs } = setUp(row(3));
  const scatter = (...pair) => pair.forEach((e) => world.set(e, Position, { y: 100 * e }));
  expect(pairs(2, scatter)).toEqual(["1-2", "1-3", "2-3"]);
});

test("may be nested, with another radius at each depth", () => {
  const { pairs } = setUp(row(3));
  const counts = [];
  const outer = pairs(2, () => counts.push(pairs(1, () => counts.push(pairs(0).length)).length));
  expect([outer, counts]).toEqual([
    ["1-2", "1-3", "2-3"],
    [0, 0, 2, 0, 0, 2, 0, 0, 2],
  ]);
});

test("keeps freed numbers from reuse until it ends, even by an error", () => {
  const { world, pairs } = setUp(row(2));
  let spawned;
  const replace = () => {
    world.destroy(1);
    spawned = world.spawn();
    boom();
  };
  expectBoom(() => pairs(1, replace));
  expect([spawned, world.spawn()]).toEqual([3, 1]);
});

test("collectPairs writes the pairs of eachPair, in its order, as many whole ones as fit", () => {
  const { grid } = setUp(row(60));
  const expected = [];
  grid.eachPair(99, (a, b) => expected.push(a, b));
  for (const length of [0, 5, 2001, 3540, 4000]) {
    const out = new Int32Array(length).fill(-1);
    expect(grid.collectPairs(99, out)).toBe(1770);
    const written = expected.slice(0, length - (length % 2));
    expect([...out]).toEqual([...written, ...Array(length - written.length).fill(-1)]);
  }
});

test("collectPairs may run inside eachPair", () => {
  const { grid, pairs } = setUp(row(3));
  const counts = [];
  const outer = pairs(2, () => counts.push(grid.collectPairs(1, new Int32Array(0))));
  expect([outer.length, counts]).toEqual([3, [2, 2, 2]]);
});

test("collectPairs needs an Int32Array and a radius, and finds nothing for a negative one", () => {
  const { grid } = setUp(row(3));
  expectError(() => grid.collectPairs(1, []), "INVALID_ARGUMENT", "Int32Array");
  expectError(() => grid.collectPairs(NaN, new Int32Array(2)), "INVALID_ARGUMENT", "radius");
  expect(grid.collectPairs(-1, new Int32Array(2))).toBe(0);
});

test("the pairs in a box are a safe walk, which may search again", () => {
  const { world, grid } = setUp(row(6));
  const counts = [];
  grid.eachPairInBox(-Infinity, -Infinity, Infinity, Infinity, 9, (a) => {
    world.destroy(a);
    let count = 0;
    grid.eachPairInBox(-99, -99, 99, 99, 9, () => count++);
    counts.push(count);
  });
  expect(counts).toEqual([10, 6, 3, 1, 0]);
});

test("a box that is inside out, or a negative radius, has no pairs; a bad argument is refused", () => {
  const { grid } = setUp(row(3));
  grid.eachPairInBox(9, 9, -9, -9, 9, boom);
  grid.eachPairInBox(-9, -9, 9, 9, -1, boom);
  expectError(() => grid.eachPairInBox(-9, -9, 9, 9, NaN, boom), "INVALID_ARGUMENT", "radius");
  expectError(() => grid.eachPairInBox(-9, -9, 9, 9, 1), "INVALID_ARGUMENT", "callback");
  expectBoom(() => grid.eachPairInBox(-9, -9, 9, 9, 9, boom));
});

test.each([
  [2 ** 22, 0],
  [0, -(2 ** 22)],
  [-(2 ** 21), 2 ** 21],
  [2 ** 25, 2 ** 25],
])("finds the pairs around %d, %d, where slots are found in two ways", (x, y) => {
  const { world, Position, place, pairs } = setUp([]);
  // A search's cells are a millionth wider than its radius.
  const near = (cell: number) => cell * (1 + 2 ** -20) + 10 * world.random() - 5;
  for (let i = 0; i < 200; i++) place([near(x), near(y)]);
  const expected: string[] = [];
  for (let a = 1; a <= 200; a++) {
    for (let b = a + 1; b <= 200; b++) {
      const [dx, dy] = [Position.x[a] - Position.x[b], Position.y[a] - Position.y[b]];
      if (dx * dx + dy * dy <= 1) expected.push(`${a}-${b}`);
    }
  }
  expect(expected.length).toBeGreaterThan(100);
  expect(pairs(1)).toEqual(expected.sort());
});
