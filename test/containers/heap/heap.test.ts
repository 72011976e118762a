import { deepStrictEqual, equal } from "node:assert";
import fc from "fast-check";
import { f64, Heap, NONE, str, World } from "hookwork";
import { expect, test } from "vitest";
import { MIN_SORTED_RUN } from "../../../src/algorithms/heaps/quad-heap.js";
import { ascending, range, sortedBy, without } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { forAll, PATIENT, upTo, weighted } from "../../support/property.js";
import { checkedWorld } from "../../support/worlds.js";

// Some are equal, and some differ by less than an f32 can tell.
const priority = fc.oneof(
  fc.integer({ min: -40, max: 40 }),
  fc.constantFrom(0, -0, 1, 1 + 2 ** -40, 1 + 2 ** -50, 1e300, Infinity, -Infinity),
);

function createGame(count: number) {
  const world = new World({ capacity: count });
  const Job = world.component("Job", { due: f64 });
  const heap = new Heap(world, "jobs", { priority: Job.due });
  world.spawnMany(count, world.prefab(Job, heap), (e) => (Job.due[e] = ((e * 37) % 90) - 45));
  /** The members, in the order that their priorities were set. */
  let rows = range(1, count).map((e) => ({ e, due: Job.due[e] }));
  const rowOf = (e) => rows.find((row) => row.e === e);
  const byPriority = () => rows.toSorted((a, b) => Number(a.due > b.due) - Number(a.due < b.due));
  const erase = (e) => void (rows = without(rows, rowOf(e)));
  const put = (e) => rowOf(e)?.due !== Job.due[e] && (erase(e), rows.push({ e, due: Job.due[e] }));

  const actions = {
    write: ({ e, due }) => (Job.due[e] = due),
    set: ({ e, due }) => (world.set(e, Job, { due }), rowOf(e) && put(e)),
    insert: ({ e }) => (heap.insert(e), rowOf(e) ?? put(e)),
    erase: ({ e }) => (heap.erase(e), erase(e)),
    sync: () => (heap.sync(), ascending(rows.map(({ e }) => e)).forEach(put)),
    top: () => equal(heap.top(), byPriority()[0]?.e ?? NONE),
    pop: () => (actions.top(), erase(heap.pop())),
    drain({ due: limit, inside = [] }) {
      const due = byPriority().filter((row) => row.due <= limit);
      const lasting = () => due.filter((row) => rows.includes(row));
      const moves = [...inside];
      heap.drain(limit, (e) => {
        equal(e, lasting()[0]?.e);
        erase(e);
        moves.splice(0, 2).forEach(play);
      });
      deepStrictEqual(lasting(), []);
    },
  };

  function play(move) {
    actions[move.action](move);
    if (count > MIN_SORTED_RUN) return heap.check();
    expectMembers(heap, ascending(rows.map(({ e }) => e)));
  }
  return play;
}

test("a heap is an array sorted by priority and arrival, under any run of calls", PATIENT, () => {
  const fields = {
    action: weighted({
      insert: 24,
      set: 10,
      write: 6,
      erase: 4,
      sync: 2,
      top: 4,
      pop: 4,
      drain: 1,
    }),
    e: fc.integer({ min: 1, max: 70 }),
    due: priority,
  };
  const move = fc.record({ ...fields, inside: upTo(8, fc.record(fields)) });
  forAll(upTo(150, move), 60, (moves) => moves.forEach(createGame(70)));
  // So many arrive at once that they go to a sorted run, and are not sifted into the heap.
  forAll(upTo(100, move), 15, (moves) => moves.forEach(createGame(MIN_SORTED_RUN + 50)));
});

test("it pops a thousand in order, equal priorities as they came", () => {
  const world = new World({ capacity: 1000 });
  const priority = (e) => (e * 7919) % 300;
  const heap = new Heap(world, "jobs", { priority });
  world.spawnMany(1000, world.prefab(heap));
  expect(range(1, 1000).map(() => heap.pop())).toEqual(sortedBy(range(1, 1000), priority));
});

test("it pops a batch in order whose priorities an f32 cannot tell apart", () => {
  const world = new World({ capacity: 1000 });
  const priority = (e) => (e % 2 ? 1 : -1) * (1 + ((e * 7919) % 300) * 2 ** -45);
  const heap = new Heap(world, "jobs", { priority });
  world.spawnMany(1000, world.prefab(heap));
  const due = sortedBy(range(1, 1000), priority).slice(0, 101);
  const drained = [];
  heap.drain(priority(due.at(-1)), (e) => drained.push(e));
  expect(drained.slice(0, 101)).toEqual(due);
  expect(priority(heap.top())).toBeGreaterThan(priority(due.at(-1)));
});

test("a sync with one bad priority changes none", () => {
  const world = checkedWorld();
  const Job = world.component("Job", { due: f64 });
  const heap = new Heap(world, "jobs", { priority: Job.due, where: [] });
  for (const due of [1, 2, 3]) world.spawn([Job, { due }]);
  Job.due.set([9, 2, NaN], 1);
  expectError(() => heap.sync(), "INVALID_KEY", '"jobs"', "entity 3");
  expect([heap.pop(), heap.pop(), heap.pop()]).toEqual([1, 2, 3]);
});

test("it needs a priority that is a number, and takes no key", () => {
  const world = checkedWorld();
  const { due, name } = world.component("Job", { due: f64, name: str });
  for (const options of [
    {},
    { priority: name },
    { priority: [due, due] },
    { priority: due, key: due },
  ]) {
    expectError(() => new Heap(world, "jobs", options), "INVALID_ARGUMENT", '"jobs"');
  }
});
