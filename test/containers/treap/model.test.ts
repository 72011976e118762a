import { deepStrictEqual, equal } from "node:assert";
import fc from "fast-check";
import { f64, NONE, Treap, World } from "hookwork";
import { test } from "vitest";
import { range, sortedBy } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { forAll, PATIENT, upTo, weighted } from "../../support/property.js";

const COUNT = 14;

/** A treap as a sorted array. `placed` and `queued` say when the key and the priority were set. */
class SortedArray {
  rows = [];
  private clock = 0;

  constructor(private readonly isUnique: boolean) {}

  rowOf = (e: number) => this.rows.find((row) => row.e === e);
  byPriority = () =>
    sortedBy(
      sortedBy(this.rows, (row) => row.queued),
      (row) => row.due,
    );
  erase = (e: number) => (this.rows = this.rows.filter((row) => row.e !== e));

  /** Gives entities these keys and priorities. Returns false, with no change, if a key repeats. */
  put(changes: { e: number; key: number; due: number }[]) {
    const changed = changes.map(({ e, key, due }) => {
      const old = this.rowOf(e);
      const placed = old?.key === key ? old.placed : this.clock++;
      return { e, key, due, placed, queued: old?.due === due ? old.queued : this.clock++ };
    });
    const rows = [...this.rows.filter(({ e }) => !changes.some((c) => c.e === e)), ...changed];
    if (this.isUnique && new Set(rows.map((row) => row.key)).size < rows.length) return false;
    this.rows = sortedBy(
      sortedBy(rows, (row) => row.placed),
      (row) => row.key,
    );
    return true;
  }
}

function createGame({ unique, keyStyle }) {
  const world = new World({ capacity: COUNT });
  const Job = world.component("Job", { key: f64, due: f64 });
  world.spawnMany(COUNT, world.prefab(Job));
  /** How many more calls of the key function or comparator succeed. */
  let fuse = Infinity;
  const burn = (result) => (fuse-- === 0 ? boom() : result);
  const treap = new Treap(world, "jobs", {
    priority: Job.due,
    key: keyStyle === "function" ? (e) => burn(Job.key[e]) : Job.key,
    compare: keyStyle === "column" ? undefined : (a, b) => burn(a - b),
    unique,
  });
  const model = new SortedArray(unique);
  const stored = (e) => ({ e, key: Job.key[e], due: Job.due[e] });

  /** Makes a call that re-keys. If user code throws in it, nothing may change. */
  function rekey(move, call, changes) {
    fuse = move.fuse ?? Infinity;
    const { error } = attempt(call);
    fuse = Infinity;
    if (error !== BOOM) equal(error?.code, model.put(changes) ? undefined : "DUPLICATE_KEY");
    return error === undefined;
  }

  /** Runs a walk that must visit the rows that keep their `stamp`, with moves inside it. */
  function walk(move, due, stamp, run, onVisit = () => {}) {
    const lasting = () => due.filter((row) => model.rowOf(row.e)?.[stamp] === row[stamp]);
    const inside = [...(move.inside ?? [])];
    run((e) => {
      const [next, ...rest] = lasting();
      equal(e, next?.e);
      due = rest;
      onVisit(e);
      inside.splice(0, 3).forEach(play);
    });
    deepStrictEqual(lasting(), []);
  }

  const actions = {
    write: ({ e, key, due }) => ([Job.key[e], Job.due[e]] = [key, due]),
    set(move) {
      const { e, key, due } = move;
      const before = stored(e);
      const changes = model.rowOf(e) ? [{ e, key, due }] : [];
      const isDone = rekey(move, () => world.set(e, Job, { key, due }), changes);
      deepStrictEqual(stored(e), isDone ? { e, key, due } : before);
    },
    insert(move) {
      const { e } = move;
      const holder = model.rowOf(e) ?? model.rows.find((row) => unique && row.key === Job.key[e]);
      rekey(move, () => equal(treap.insert(e), holder?.e ?? e), holder ? [] : [stored(e)]);
    },
    update: (move) =>
      rekey(move, () => treap.update(move.e), model.rowOf(move.e) ? [stored(move.e)] : []),
    sync: (move) =>
      rekey(
        move,
        () => treap.sync(),
        model.rows.map(({ e }) => stored(e)),
      ),
    erase: ({ e }) => (treap.erase(e), model.erase(e)),
    pop() {
      const top = model.byPriority()[0]?.e ?? NONE;
      equal(treap.pop(), top);
      model.erase(top);
    },
    each: (move) => walk(move, model.rows, "placed", (visit) => treap.each(visit)),
    drain(move) {
      const due = model.byPriority().filter((row) => row.due <= move.due - 1);
      walk(move, due, "queued", (visit) => treap.drain(move.due - 1, visit), model.erase);
    },
  };

  function play(move) {
    actions[move.action](move);
    const { rows } = model;
    const first = (among, test) => among.find(test)?.e ?? NONE;
    const [low, high] = [move.key, move.key + 3 * move.due - 1];
    world.check();
    expectMembers(
      treap,
      rows.map((row) => row.e),
    );
    deepStrictEqual(
      [
        treap.find(low),
        treap.lowerBound(low),
        treap.upperBound(low),
        treap.topInRange(low, high),
        treap.top(),
      ],
      [
        first(rows, ({ key }) => key === low),
        first(rows, ({ key }) => key >= low),
        first(rows, ({ key }) => key > low),
        first(model.byPriority(), ({ key }) => key >= low && key <= high),
        first(model.byPriority(), () => true),
      ],
    );
  }

  for (const e of range(1, COUNT)) actions.write({ e, key: (e * 5) % 16, due: e % 4 });
  return play;
}

test(
  "a treap is a sorted array under any run of calls, walks and callbacks that throw",
  PATIENT,
  () => {
    const fields = {
      action: weighted({
        insert: 12,
        write: 8,
        set: 4,
        update: 2,
        sync: 4,
        erase: 1,
        pop: 1,
        each: 1,
        drain: 1,
      }),
      e: fc.nat(COUNT - 1).map((n) => n + 1),
      key: fc.nat(15),
      due: fc.nat(4),
      fuse: fc.option(fc.nat(60), { freq: 2 }),
    };
    const move = fc.record({ ...fields, inside: upTo(8, fc.record(fields)) });
    const options = fc.record({
      unique: fc.boolean(),
      keyStyle: fc.constantFrom("column", "comparator", "function"),
    });
    forAll(fc.tuple(options, upTo(100, move)), 150, ([options, moves]) =>
      moves.forEach(createGame(options)),
    );
  },
);
