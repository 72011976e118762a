import { loadJSON, object, onRestore, save, saveJSON, type ErrorCode } from "hookwork";
import { HashSet, snapshot, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { attempt, BOOM, boom, expectBoom, expectError } from "../../support/errors.js";
import { expectSame } from "../replicas.js";
import { createBattle, createGame, LEVEL, sceneOf } from "./game.js";

/** Expects a load and a merge to fail alike, and to leave the world as it was. */
function expectRefusal(source: string | Uint8Array, code: ErrorCode, ...mentions: string[]) {
  const { world } = createBattle();
  const before = saveJSON(world);
  for (const merge of [false, true]) {
    expectError(() => loadJSON(world, source, { merge, version: 1 }), code, ...mentions);
    expect(saveJSON(world)).toBe(before);
    world.check();
  }
}

describe("a mistake is reported with its place and cause", () => {
  // prettier-ignore
  test.each([
    ['"x": 5, "y": "NaN"', '"x": 5,', "line 5, column 35, at entities.tank.Position", "trailing comma"],
    ['"tank", "gun"]', '"tank", "gun",]', "line 7, column 43, at containers.active", "trailing comma"],
    ['"Frozen"', '// "Frozen"', "line 5, column 51, at entities.tank", "no comments"],
    ['"Frozen"', "“Frozen”", "line 5, column 51", "smart quote"],
    ['"Frozen"', '"Frozen”', "line 5, column 58", "smart quote"],
    ['"Frozen"', "'Frozen'", "line 5, column 51", "single quotes"],
    ['"Frozen"', "Frozen", "line 5, column 51", 'a key in double quotes, not "Frozen"'],
    ['"Frozen"', '\u00a0"Frozen"', "line 5, column 51", "U+00A0"],
    ['"NaN"', "NaN", "line 5, column 42, at entities.tank.Position.y", "in quotes"],
    ['"x": 5,', '"x": 05,', "line 5, column 34", '"05" is not a JSON number'],
    ['"x": 5,', '"x": 1e999,', "line 5, column 34", "too large"],
    ['"x": 5,', '"x": 5', "line 5, column 36", 'Expected "," or "}"'],
    ["Zoë 🚜", "🚜C:\\maps", "line 5, column 87", "backslash"],
    ['🚜"', "", "line 5, column 92", "not closed"],
    ["}\n}\n", "}\n", "line 11, column 1", "the text ends"],
    ["}\n}\n", "}\n}}", "line 11, column 2", "the end of the text"],
    ['"tank": { "P', '"gun": { "P', "line 5, column 5, at entities.gun", 'Duplicate key "gun": it is also at line 4, column 5'],
    ['"graphs"', '"graph"', "line 9, column 3, at graph", 'Unknown key "graph"'],
    ['"from": "gun", ', "", "at graphs.owes[0]", '"from" is missing'],
    ['"x": 5,', '"x": "5",', "line 5, column 29, at entities.tank.Position.x", 'holds a number, not "5"'],
    ['"Frozen": {}', '"Frozen": true', "at entities.tank.Frozen", "or {}, not true"],
    ['"target": "tank"', '"target": 2', "at entities.gun.Aim.target", "the name of an entity"],
    ['"target": "tank"', '"target": "Tank"', "line 4, column 39", 'No entity is named "Tank". Did you mean "tank"?'],
    ['"tank", "gun"]', '"tank", "jeep"]', "at containers.active[1]", 'No entity is named "jeep"'],
    ['"tank", "gun"]', '"tank", "tank"]', "at containers.active[1]", "listed at containers.active[0] already"],
    ['{ "tank": ["gun"] }', '{ "#1": [] }', 'at relations.childOf["#1"]', "No entity is named"],
    ["5 } }]", '5 } }, { "from": "gun", "to": "tank" }]', "at graphs.owes[1]", "already"],
  ])("%j as %j", (from, to, place, cause) => {
    for (const ending of ["\n", "\r\n", "\r"]) {
      expectRefusal(LEVEL.replace(from, to).replaceAll("\n", ending), "INVALID_SCENE", place, cause);
    }
  });

  // prettier-ignore
  test.each<[string, string, ErrorCode, string, string]>([
    ['"Frozen"', '"Frozn"', "UNKNOWN_NAME", "line 5, column 51, at entities.tank.Frozn", 'component "Frozn"'],
    ['"Frozen"', '"active"', "UNKNOWN_NAME", "at entities.tank.active", "another kind"],
    ['"x": 5', '"z": 5', "UNKNOWN_NAME", "at entities.tank.Position.z", 'field "z"'],
    ['"active"', '"idle"', "UNKNOWN_NAME", "at containers.idle:", 'container "idle"'],
    ['"amount": 5', '"amount": 256', "INVALID_VALUE", "at graphs.owes[0].data.amount", "256"],
    ['"Frozen": {}', '"Cargo": { "kind": "ice" }', "INVALID_VALUE", "at entities.tank.Cargo.kind", '"ore", "gas"'],
    ['"Frozen": {}', '"Cargo": { "size": [1] }', "INVALID_VALUE", "at entities.tank.Cargo.size", "exactly 2"],
    ['"active"', '"serials"', "MISSING_COMPONENT", "at containers.serials[0]", 'entity "tank"'],
    ['["gun"] }', '["gun"], "gun": ["tank"] }', "RELATION_CYCLE", "at relations.childOf.gun[0]", 'entity "tank" to entity "gun"'],
    ['"hookwork": 1', '"hookwork": 2, "new": 1', "NEWER_SAVE", "at hookwork", "format 2"],
    ['"hookwork": 1', '"hookwork": 1, "version": 2', "NEWER_SAVE", "version 2", "version 1"],
  ])("%j as %j keeps the code %s", (from, to, code, place, cause) => {
    expectRefusal(LEVEL.replace(from, to), code, place, cause);
  });

  test("after a migration has renamed what it is in", () => {
    const text = sceneOf({ entities: { a: {}, b: { Life: { hp: 300 } } } });
    const load = () =>
      loadJSON(createGame().world, text, {
        migrate: (saved) => [
          saved.rename("Life", "Health"),
          saved.renameField("Health", "hp", "points"),
        ],
      });
    expectError(load, "INVALID_VALUE", "at entities.b.Life.hp");
  });

  test("in the state, which a merge ignores", () => {
    const { world } = createBattle();
    const text = saveJSON(world);
    expectError(
      () => loadJSON(world, text.replace('"#3": 3', '"#3": 1')),
      "INVALID_SCENE",
      'state.numbers["#3"]',
    );
    expectError(
      () => loadJSON(world, text.replace('"f64": [1]', '"f64": [-1]')),
      "CORRUPT_SAVE",
      "state.sections.world",
    );
    loadJSON(createGame().world, text.replace('"#3": 3', '"#3": 1'), { merge: true });
  });

  test("when a decode throws, but not when an observer does", () => {
    const { world } = createGame();
    const decode = () => {
      throw new RangeError("No such route.");
    };
    world.component("Route", { stops: object(() => 0, { encode: (stops) => stops, decode }) });
    const { error } = attempt(() =>
      loadJSON(world, sceneOf({ entities: { a: { Route: { stops: 1 } } } })),
    );
    expect(error).toBeInstanceOf(RangeError);
    expect((error as Error).message).toContain("at entities.a.Route.stops: No such route.");
    onRestore(world, boom);
    const { message } = BOOM;
    expectBoom(() => loadJSON(world, LEVEL));
    expect(BOOM.message).toBe(message);
  });
});

test("what is not a scene is refused as such", () => {
  const others = [
    "",
    " \n",
    "level.json",
    "[]",
    '{ "name": "hookwork" }',
    "<html>",
    save(createBattle().world),
  ];
  for (const source of others) expectRefusal(source, "NOT_A_SAVE");
  expectError(
    () => loadJSON(createGame().world, JSON.parse(LEVEL) as string),
    "INVALID_ARGUMENT",
    "JSON text",
  );
});

test("a small file cannot ask for a deep stack or much memory", () => {
  expectRefusal(`{ "hookwork": ${"[".repeat(100_000)}`, "INVALID_SCENE", "120 deep");
  const entities = Array.from({ length: 2000 }, (_, i) => [i, { Position: { [`x${i}`]: 1 } }]);
  expectRefusal(
    sceneOf({ entities: Object.fromEntries(entities) }),
    "INVALID_SCENE",
    "different fields",
  );
});

describe("bytes", () => {
  const utf8 = (text: string) => Buffer.from(text);
  const little = (text: string) => Buffer.from(text, "utf16le");
  const big = (text: string) => little(text).swap16();

  test("load as the text does, in UTF-8 or UTF-16, with or without a mark", () => {
    const [a, b] = [createGame(), createGame()];
    loadJSON(a.world, LEVEL);
    for (const encode of [
      String,
      utf8,
      little,
      big,
      (text: string) => new Uint8Array(utf8(text)).buffer,
    ]) {
      for (const start of ["", "\ufeff", "\r\n"]) {
        loadJSON(b.world, encode(start + LEVEL));
        expectSame(a.world, b.world);
      }
    }
  });

  test("are refused where they are not valid", () => {
    const place = "line 5, column 86";
    expectRefusal(Buffer.from(LEVEL, "latin1"), "INVALID_SCENE", place, "UTF-8");
    expectRefusal(little(LEVEL.replace("ë", "\ud800")), "INVALID_SCENE", place, "UTF-16");
    expectRefusal(big(LEVEL).subarray(0, -1), "INVALID_SCENE", "UTF-16");
    for (const bytes of [
      [0xc0, 0xaf],
      [0xed, 0xa0, 0x80],
      [0xf4, 0x90, 0x80, 0x80],
      [0xe2, 0x82],
      [0x80],
    ]) {
      expectRefusal(Uint8Array.of(0x7b, ...bytes), "INVALID_SCENE", "column 2", "UTF-8");
    }
    expectRefusal(
      new Uint8Array(Uint32Array.from("\ufeff{}", (char) => char.charCodeAt(0)).buffer),
      "INVALID_SCENE",
      "UTF-32",
    );
    expectRefusal(little(`\ufeff${LEVEL}`).toString(), "INVALID_SCENE", "Pass the file's bytes");
  });
});

describe("a short state cannot ask for endless work", () => {
  const withState = (state: object) => JSON.stringify({ hookwork: 1, entities: { a: {} }, state });

  test("by the same hash for many sheets, or a long kind for many names", () => {
    const { world } = createGame();
    const many = (item: object) => Object.fromEntries(range(0, 1000).map((i) => [`n${i}`, item]));
    const hashed = { container: many({ ties: { basis: 1, entities: ["a"] } }) };
    expectError(
      () => loadJSON(world, withState({ sections: hashed })),
      "INVALID_SCENE",
      "far more",
    );
    const long = { ["k".repeat(100)]: many({}) };
    expectError(() => loadJSON(world, withState({ sections: long })), "INVALID_SCENE", "no kind");
  });

  test("by far more buckets than the world can use", () => {
    const world = new World({ capacity: 10 });
    const set = new HashSet(world, "set", { key: (e) => e });
    set.rehash(777);
    loadJSON(world, saveJSON(world).replace("[777]", "[33000000]"));
    expect(set.bucketCount).toBe(65_536);
  });

  test("by a deleted entity with a huge number", () => {
    const world = new World({ capacity: 1000 });
    world.spawn();
    const { byteLength } = snapshot(world);
    loadJSON(world, saveJSON(world).replace(/"numbers": *{/, '$& "gone": 16000000,'));
    expect([world.size, snapshot(world).byteLength]).toEqual([1, byteLength]);
  });
});
