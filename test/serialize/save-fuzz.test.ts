import fc from "fast-check";
import { AvlTree, entity, EventQueue, f32, Graph, HashSet, Heap, Relation } from "hookwork";
import { SpatialHash, Tasks, Treap } from "hookwork";
import { diff, HookworkError, load, save } from "hookwork";
import { expect, it } from "vitest";
import { decodeImage, encodeImage } from "../../src/serialize/binary/file.js";
import type { Sheet } from "../../src/serialize/model/sheet.js";
import { attempt } from "../support/errors.js";
import { die, forAll, PATIENT, pick } from "../support/property.js";
import { mend, populated } from "./save-scene.js";

/** A world in use, with some of every kind of definition. */
function crowded(count: number) {
  const { world, Position } = populated(count);
  const [where, key] = [[Position], Position.x];
  new SpatialHash(world, "grid", { where, position: [Position.x, Position.y], cellSize: 4 });
  new AvlTree(world, "tree", { where, key });
  new HashSet(world, "set", { where, key });
  new Heap(world, "heap", { where, priority: key });
  new Treap(world, "treap", { where, priority: key });
  const childOf = new Relation(world, "childOf");
  const roads = new Graph(world, "roads", { fields: { toll: f32 }, capacity: 20 });
  const hits = new EventQueue(world, "hits", { fields: { victim: entity }, capacity: 8 });
  hits.reader("score");
  for (const e of [8, 4, 6]) {
    childOf.link(e, e === 8 ? 4 : 1);
    roads.link(e, 2);
    hits.send({ victim: e });
    key[e] += 0.5;
  }
  roads.unlink(8, 2);
  new Tasks(world, "tasks", { scripts: { idle } }).start(2, idle, { rewind: "restart" });
  return world;
}

function* idle() {
  for (;;) yield;
}

const sound = save(crowded(24));
const harms = fc.array(fc.tuple(die, die, die), { minLength: 1, maxLength: 3 });

/** Loads into a world that is in use, and says whether the bytes were refused. */
function isRefused(bytes: Uint8Array, variant: number) {
  const world = crowded(12);
  if (variant % 2 === 0) world.component("Watched", {}, { dispose: () => {} });
  const [before, given] = [save(world), bytes.slice()];
  const { error } = attempt(() => load(world, bytes, { ignoreUnknown: variant % 4 > 0 }));
  const { error: diffError } = attempt(() => diff(bytes, world));
  for (const thrown of [error, diffError]) {
    if (thrown !== undefined && !(thrown instanceof HookworkError)) throw thrown;
  }
  world.check();
  expect(Buffer.compare(bytes, given)).toBe(0);
  const after = save(world);
  if (error !== undefined) expect(Buffer.compare(after, before)).toBe(0);
  else {
    load(world, after);
    world.step(1);
    world.query().destroyAll();
    world.check();
  }
  return error !== undefined;
}

function harmBytes(rolls: number[][]) {
  const bytes = [...sound];
  for (const [kind, place, roll] of rolls) {
    const at = place % bytes.length;
    const ways = [
      () => (bytes[at] ^= 1 << (roll % 8)),
      () => (bytes[at] = pick([0, 1, 2, 0x7f, 0x80, 0xff], roll)),
      () => bytes.fill(0xff, at, at + 4),
      () => bytes.splice(at, 1 + (roll % 8)),
      () => bytes.splice(at, 0, ...bytes.slice(roll % bytes.length).slice(0, 8)),
    ];
    pick(ways, kind)();
  }
  return Uint8Array.from(bytes);
}

/** A well-formed file whose sheets and columns are missing, or in each other's places. */
function harmImage(rolls: number[][]) {
  const image = decodeImage(sound);
  const places = image.sections.flatMap(({ sheets }) =>
    [...sheets].map(([role, sheet]) => ({ sheets, role, sheet })),
  );
  for (const [kind, here, there] of rolls) {
    const { sheets, role, sheet } = pick(places, here);
    const other: Sheet = pick(places, there).sheet;
    const name = pick([...sheet.columns.keys(), "spare"], here >> 4);
    const column = pick([...sheet.columns.values(), undefined], there >> 4);
    const odd = pick([-1, 0, 3, 2 ** 31 - 1, NaN], there);
    const ways = [
      () => sheets.delete(role),
      () => sheets.set(role, other),
      () => sheets.set(role, { ...sheet, entities: undefined }),
      () => sheets.set(role, { ...sheet, entities: sheet.entities?.slice().fill(odd, -1) }),
      () => sheets.set(role, { ...sheet, entities: sheet.entities?.slice().reverse() }),
      () => sheet.columns.delete(name),
      () => column && sheet.columns.set(name, column),
    ];
    pick(ways, kind)();
  }
  return encodeImage(image);
}

it("refuses any damaged file, and leaves the world as it was", PATIENT, () => {
  forAll(fc.tuple(harms, die), 50, ([rolls, variant]) => {
    const bytes = harmBytes(rolls);
    expect(isRefused(bytes, variant)).toBe(Buffer.compare(bytes, sound) !== 0);
  });
});

it.each([
  ["bytes", (rolls: number[][]) => mend(harmBytes(rolls))],
  ["sheets", harmImage],
])("refuses garbage %s with a sound checksum, or makes a sound world", PATIENT, (_, harm) => {
  const outcomes = new Set<boolean>();
  forAll(fc.tuple(harms, die), 150, ([rolls, variant]) => {
    outcomes.add(isRefused(harm(rolls), variant));
  });
  expect(outcomes.size).toBe(2);
});
