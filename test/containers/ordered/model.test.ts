import { deepStrictEqual, equal } from "node:assert";
import fc from "fast-check";
import { f64, NONE, Treap, World } from "hookwork";
import { test } from "vitest";
import { range } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { forAll, PATIENT, upTo, weighted } from "../../support/property.js";
import { createOrdered, ORDERED } from "./kinds.js";
import { SortedArray } from "./sorted-array.js";

const COUNT = 14;

function createGame(Kind, { unique, keyStyle }) {
  const world = new World({ capacity: COUNT });
  const Job = world.component("Job", { key: f64, due: f64 });
  world.spawnMany(COUNT, world.prefab(Job));
  /** How many more calls of the key function or comparator succeed. */
  let fuse = Infinity;
  const burn = (result) => (fuse-- === 0 ? boom() : result);
  const tree = createOrdered(Kind, world, Job.due, {
    key: keyStyle === "function" ? (e) => burn(Job.key[e]) : Job.key,
    compare: keyStyle === "column" ? undefined : (a, b) => burn(a - b),
    reads: [Job],
    unique,
  });
  const model = new SortedArray(unique);
  const stored = (e) => ({ e, key: Job.key[e], due: Job.due[e] });

  /** Makes a call that re-keys. If user code throws in it, nothing may change. */
  function attemptTo(move, call, apply) {
    fuse = move.fuse ?? Infinity;
    const { error } = attempt(call);
    fuse = Infinity;
    if (error !== BOOM) equal(error?.code, apply());
    return error === undefined;
  }
  const rekey = (move, call, changes) => attemptTo(move, call, () => model.put(changes));
  const memberAt = (roll) => model.rows[roll % (model.rows.length + 1)]?.e ?? NONE;
  const rangeOf = ({ key, due }) => [key, key + 3 * due - 1] as const;
  const popAt = (index, popped) => {
    equal(popped, model.rows.at(index)?.e ?? NONE);
    model.erase(popped);
  };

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
      rekey(
        move,
        () =>
          equal(
            move.due % 2 ? tree.insertNear(memberAt(move.key), e) : tree.insert(e),
            holder?.e ?? e,
          ),
        holder ? [] : [stored(e)],
      );
    },
    update: (move) =>
      rekey(move, () => tree.update(move.e), model.rowOf(move.e) ? [stored(move.e)] : []),
    sync: (move) =>
      rekey(
        move,
        () => tree.sync(),
        model.rows.map(({ e }) => stored(e)),
      ),
    erase: ({ e }) => (tree.erase(e), model.erase(e)),
    insertBefore(move) {
      const at = memberAt(move.key);
      attemptTo(
        move,
        () => tree.insertBefore(at, move.e),
        () => model.place(stored(move.e), at),
      );
    },
    replace(move) {
      const old = memberAt(move.key);
      if (old === NONE || old === move.e) return;
      const replace = () => tree.replace(old, move.e);
      attemptTo({}, replace, () => model.place(stored(move.e), old, true));
    },
    commit({ e }) {
      if (model.rowOf(e)) return;
      const ticket = tree.insertCheck(Job.key[e]);
      const holder = model.between(Job.key[e], Job.key[e])[0]?.e ?? NONE;
      deepStrictEqual([ticket.holder, ticket.isFree], [holder, holder === NONE]);
      rekey({}, () => tree.insertCommit(e, ticket), [stored(e)]);
    },
    popFirst: () => popAt(0, tree.popFirst()),
    popLast: () => popAt(-1, tree.popLast()),
    eachReverse: (move) =>
      walk(move, model.rows.toReversed(), "placed", (visit) => tree.eachReverse(visit)),
    eachInRange: (move) =>
      walk(move, model.between(...rangeOf(move)), "placed", (visit) =>
        tree.eachInRange(...rangeOf(move), visit),
      ),
    eachWithKey: ({ key, inside }) =>
      walk({ inside }, model.between(key, key), "placed", (visit) => tree.eachWithKey(key, visit)),
    eraseRange(move) {
      const run = (visit) => tree.eraseRangeAndDispose(...rangeOf(move), visit);
      walk(move, model.between(...rangeOf(move)), "placed", run, model.erase);
    },
    eraseKey({ key, inside }) {
      const run = (visit) => tree.eraseKeyAndDispose(key, visit);
      walk({ inside }, model.between(key, key), "placed", run, model.erase);
    },
    pop() {
      if (Kind !== Treap) return;
      const top = model.byPriority()[0]?.e ?? NONE;
      equal(tree.pop(), top);
      model.erase(top);
    },
    each: (move) => walk(move, model.rows, "placed", (visit) => tree.each(visit)),
    drain(move) {
      if (Kind !== Treap) return;
      const due = model.byPriority().filter((row) => row.due <= move.due - 1);
      walk(move, due, "queued", (visit) => tree.drain(move.due - 1, visit), model.erase);
    },
  };

  function play(move) {
    actions[move.action](move);
    const { rows } = model;
    const first = (among, test) => among.find(test)?.e ?? NONE;
    const [low, high] = rangeOf(move);
    world.check();
    expectMembers(
      tree,
      rows.map((row) => row.e),
    );
    const equals = model.between(low, low).map((row) => row.e);
    const byText = (text, key) => Number(text) - key;
    for (const probe of [[low], [String(low), byText]] as const) {
      equal(tree.find(...probe), equals[0] ?? NONE);
      equal(tree.count(...probe), equals.length);
      deepStrictEqual(tree.equalRange(...probe), equals);
      equal(
        tree.lowerBound(...probe),
        first(rows, ({ key }) => key >= low),
      );
      equal(
        tree.upperBound(...probe),
        first(rows, ({ key }) => key > low),
      );
    }
    if (!(tree instanceof Treap)) return;
    equal(tree.top(), model.byPriority()[0]?.e ?? NONE);
    equal(
      tree.topInRange(low, high),
      first(model.byPriority(), ({ key }) => key >= low && key <= high),
    );
  }

  for (const e of range(1, COUNT)) actions.write({ e, key: (e * 5) % 16, due: e % 4 });
  return play;
}

test.each(ORDERED)(
  "%s is a sorted array under any run of calls, walks and callbacks that throw",
  PATIENT,
  (_, Kind) => {
    const fields = {
      action: weighted({
        insert: 20,
        write: 8,
        set: 4,
        update: 2,
        sync: 4,
        erase: 1,
        pop: 1,
        each: 1,
        drain: 1,
        insertBefore: 8,
        replace: 4,
        commit: 3,
        popFirst: 1,
        popLast: 1,
        eachReverse: 1,
        eachInRange: 2,
        eachWithKey: 1,
        eraseRange: 1,
        eraseKey: 1,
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
    forAll(fc.tuple(options, upTo(100, move)), Kind === Treap ? 100 : 40, ([options, moves]) =>
      moves.forEach(createGame(Kind, options)),
    );
  },
);
