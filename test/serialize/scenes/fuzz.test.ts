import fc from "fast-check";
import { checksum, HookworkError, loadJSON, saveJSON } from "hookwork";
import { expect, test } from "vitest";
import { parse } from "../../../src/serialize/scenes/json/parse.js";
import { jsonToData } from "../../../src/serialize/scenes/values.js";
import { attempt } from "../../support/errors.js";
import { die, forAll, PATIENT, pick } from "../../support/property.js";
import { createBattle } from "./game.js";

const SAMPLE = (() => {
  const { world, Name, Health, Cargo, tank, scout, weakest, owes } = createBattle();
  world.set(tank, Cargo, { extra: [1n, NaN, { a: undefined }] });
  Health.points[tank] = 3;
  Cargo.serial[tank] = 4n;
  weakest.erase(scout);
  owes.link(tank, scout);
  owes.link(scout, tank);
  owes.unlink(tank, scout);
  return saveJSON(world, { names: Name.text });
})();

/** Either a `HookworkError` and the world as it was, or a sound world that can go on. */
function expectSafe(source: string | Uint8Array, flags: number) {
  const { world } = createBattle();
  const options = { merge: flags % 3 === 0, ignoreUnknown: flags % 2 === 0 };
  // As after a spawn that fails, a hash set keeps the buckets that a merge has added.
  const look = () => [checksum(world), saveJSON(world, { state: !options.merge })];
  const before = look();
  const { error } = attempt(() => loadJSON(world, source, options));
  world.check();
  if (error === undefined) {
    world.step(1);
    loadJSON(world, saveJSON(world));
    world.clear();
    return world.check();
  }
  expect(error).toBeInstanceOf(HookworkError);
  expect(look()).toEqual(before);
}

const edits = fc.array(fc.tuple(die, die, die), { minLength: 1, maxLength: 3 });

const PIECES = [...'{}[],:"\\-+.e09 \n\t/\0é', "", "null", "true", "\\u12", '"a":', "1e400"];

function garbled(text: string, changes: number[][]) {
  return changes.reduce((now, [at, piece, cut]) => {
    const start = at % (now.length + 1);
    return now.slice(0, start) + pick(PIECES, piece) + now.slice(start + (cut % 2));
  }, text);
}

test("the parser accepts what JSON.parse does, and reads it alike", PATIENT, () => {
  forAll(fc.tuple(fc.json({ maxDepth: 2 }), edits), 1000, ([json, changes]) => {
    for (const text of [json, garbled(json, changes)]) {
      const [ours, theirs] = [
        attempt(() => jsonToData(parse(text))),
        attempt(() => JSON.parse(text) as unknown),
      ];
      if (ours.error === undefined) expect(ours).toEqual(theirs);
      else if (theirs.error === undefined)
        expect(String(ours.error)).toMatch(/Duplicate key|too large/);
      else expect(ours.error).toBeInstanceOf(HookworkError);
    }
  });
});

test("garbled text and bytes are refused or load soundly", PATIENT, () => {
  forAll(fc.tuple(edits, die), 50, ([changes, flags]) => {
    expectSafe(garbled(SAMPLE, changes), flags);
    const bytes = Buffer.from(SAMPLE, flags % 5 < 3 ? "utf8" : "utf16le");
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    expectSafe(bytes, flags);
  });
});

const VALUES = [
  ...[null, true, 0, 1, 2, -1, 0.5, 65, 2 ** 24 - 1, 2 ** 31 - 1, 2 ** 53, 1e300],
  ...["", "NaN", "-0", "Infinity", "7", "tank", "gun", "scout", "nobody", "__proto__"],
  ...[[], {}, ["tank"], ["gun", "scout"], [0], { $bigint: "1" }, { $number: 1 }],
];

type Tree = Record<string, unknown>;

function slotsIn(tree: Tree): [Tree, string][] {
  return Object.entries(tree).flatMap(([key, value]): [Tree, string][] => [
    [tree, key],
    ...(typeof value === "object" && value !== null ? slotsIn(value as Tree) : []),
  ]);
}

test("valid JSON with parts changed, moved or deleted is refused or loads soundly", PATIENT, () => {
  forAll(fc.tuple(edits, die), 250, ([changes, flags]) => {
    const scene = JSON.parse(SAMPLE) as Tree;
    for (const [at, how, what] of changes) {
      const slots = slotsIn(scene);
      const [[tree, key], [other, otherKey]] = [pick(slots, at), pick(slots, what)];
      const value = tree[key];
      if (how % 5 < 2) tree[key] = structuredClone(pick(VALUES, what));
      else if (how % 5 === 2) tree[key] = structuredClone(other[otherKey]);
      else if (Array.isArray(tree)) tree.splice(Number(key), 1);
      else if (Reflect.deleteProperty(tree, key) && how % 5 === 3) tree[otherKey] = value;
    }
    expectSafe(JSON.stringify(scene), flags);
  });
});
