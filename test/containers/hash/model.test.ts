import { deepStrictEqual, equal, ok } from "node:assert";
import fc from "fast-check";
import { f64, HashSet, NONE, World } from "hookwork";
import { test } from "vitest";
import { ascending, follow, range } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { die, forAll, PATIENT, upTo, weighted } from "../../support/property.js";
import { bucketsOf, inBucket } from "./scene.js";

const COUNT = 14;

/** A hash set as an array, oldest first. A row is replaced whenever its entity gets a new place. */
class Rows {
  rows: { e: number; key: number }[] = [];

  constructor(private readonly isUnique: boolean) {}

  rowOf = (e: number) => this.rows.find((row) => row.e === e);
  withKey = (key: number) => this.rows.filter((row) => row.key === key).map((row) => row.e);
  erase = (e: number) => (this.rows = this.rows.filter((row) => row.e !== e));

  /** Places these rows last. Returns false, with no change, if a key repeats where it may not. */
  put(moved: Rows["rows"]) {
    const rows = [...this.rows.filter(({ e }) => !moved.some((row) => row.e === e)), ...moved];
    if (this.isUnique && new Set(rows.map((row) => row.key)).size < rows.length) return false;
    this.rows = rows;
    return true;
  }
}

function createGame({ unique, style, seed, keys }) {
  const world = new World({ capacity: COUNT, seed });
  const Item = world.component("Item", { id: f64, zero: f64 });
  world.spawnMany(COUNT, world.prefab(Item));
  /** How many more calls of the user's functions succeed. */
  let fuse = Infinity;
  const burn = (result) => (fuse-- === 0 ? boom() : result);
  const options = {
    column: { key: Item.id },
    composite: { key: [Item.zero, Item.id] },
    string: { key: (e) => burn(`#${Item.id[e]}`), reads: [Item] },
    colliding: { key: Item.id, hash: (key) => burn(key % 3), equals: (a, b) => burn(a === b) },
  }[style];
  const keyFor = (id) => (style === "composite" ? [0, id] : style === "string" ? `#${id}` : id);
  const set = new HashSet(world, "items", { ...options, unique });
  const model = new Rows(unique);
  const stored = (e) => ({ e, key: Item.id[e] });
  const changed = (rows) => rows.filter(({ e, key }) => (model.rowOf(e)?.key ?? key) !== key);
  const members = () => ascending(model.rows.map(({ e }) => e));

  /** Makes a call that places `rows`. If user code throws in it, nothing may change. */
  function place(move, rows, call) {
    fuse = move.fuse ?? Infinity;
    const { error } = attempt(call);
    fuse = Infinity;
    if (error !== BOOM) equal(error?.code, model.put(rows) ? undefined : "DUPLICATE_KEY");
  }

  /** Runs a walk that must visit those of `entities` that keep their rows, with moves inside it. */
  function walk(move, entities, run, onVisit = (e) => e) {
    let due = entities.map(model.rowOf);
    const inside = [...(move.inside ?? [])];
    run((e) => {
      const at = due.findIndex((row) => model.rows.includes(row));
      equal(e, due[at]?.e);
      due = due.slice(at + 1);
      onVisit(e);
      inside.splice(0, 3).forEach(play);
    });
    ok(!due.some((row) => model.rows.includes(row)));
  }

  const actions = {
    write: ({ e }, id) => (Item.id[e] = id),
    set: (move, id) =>
      place(move, changed([{ e: move.e, key: id }]), () => world.set(move.e, Item, { id })),
    update: (move) => place(move, changed([stored(move.e)]), () => set.update(move.e)),
    sync: (move) => place(move, changed(members().map(stored)), () => set.sync()),
    insert(move) {
      const { e } = move;
      const holder = model.rowOf(e)?.e ?? (unique ? model.withKey(Item.id[e])[0] : undefined);
      place(move, holder ? [] : [stored(e)], () => equal(set.insert(e), holder ?? e));
    },
    commit(move) {
      const ticket = set.insertCheck(keyFor(Item.id[move.e]));
      equal(ticket.holder, model.withKey(Item.id[move.e])[0] ?? NONE);
      set.rehash(move.roll % 20);
      place(move, [stored(move.e)], () => set.insertCommit(move.e, ticket));
    },
    erase: ({ e }) => (set.erase(e), model.erase(e)),
    rehash: ({ roll }) => set.rehash(roll % 40),
    eachWithKey: (move, id) =>
      walk(move, model.withKey(id), (visit) => set.eachWithKey(keyFor(id), visit)),
    eraseKey: (move, id) =>
      walk(move, model.withKey(id), (fn) => set.eraseKeyAndDispose(keyFor(id), fn), model.erase),
    eachInBucket(move, id) {
      const bucket = set.bucketOf(keyFor(id));
      walk(move, inBucket(set, bucket), (visit) => set.eachInBucket(bucket, visit));
    },
  };

  function verifyBucket(found: number[], bucket: number) {
    const ids = [...new Set(found.map((e) => model.rowOf(e).key))];
    deepStrictEqual(found, ids.flatMap(model.withKey));
    ok(ids.every((id) => set.bucketOf(keyFor(id)) === bucket));
    deepStrictEqual(
      [set.bucketSize(bucket), set.firstInBucket(bucket)],
      [found.length, found[0] ?? NONE],
    );
    if (found.length === 0) return;
    const cursor = set.bucketIteratorTo(found.at(-1));
    deepStrictEqual(follow(cursor.entity, () => cursor.prev()).reverse(), found);
  }

  function play(move) {
    actions[move.action](move, move.roll % keys);
    world.check();
    expectMembers(set, members());
    for (const id of range(0, keys)) deepStrictEqual(set.equalRange(keyFor(id)), model.withKey(id));
    for (const { e, key } of model.rows) equal(set.hashOf(e), set.hash(keyFor(key)));
    const buckets = bucketsOf(set);
    deepStrictEqual(ascending(buckets.flat()), members());
    buckets.forEach(verifyBucket);
  }

  for (const e of range(1, COUNT)) Item.id[e] = (e * 5) % keys;
  return play;
}

test(
  "a hash set is an array under any run of calls, walks and callbacks that throw",
  PATIENT,
  () => {
    const fields = {
      action: weighted({
        ...{ insert: 12, commit: 3, erase: 2, rehash: 2 },
        ...{ write: 10, set: 4, update: 2, sync: 4 },
        ...{ eachWithKey: 1, eraseKey: 1, eachInBucket: 1 },
      }),
      e: fc.integer({ min: 1, max: COUNT }),
      roll: die,
      fuse: fc.option(fc.nat(30), { freq: 2 }),
    };
    const options = fc.record({
      unique: fc.boolean(),
      style: fc.constantFrom("column", "composite", "string", "colliding"),
      keys: fc.constantFrom(3, 16),
      seed: die,
    });
    const moves = upTo(100, fc.record({ ...fields, inside: upTo(8, fc.record(fields)) }));
    forAll(fc.tuple(options, moves), 120, ([given, played]) => played.forEach(createGame(given)));
  },
);
