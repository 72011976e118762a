import {
  entity,
  f32,
  fixedArray,
  Graph,
  List,
  load,
  NONE,
  resource,
  save,
  str,
  u8,
} from "hookwork";
import type { ErrorCode, SavedData } from "hookwork";
import { expect, it } from "vitest";
import type { Image } from "../../src/serialize/model/image.js";
import { sheetOf, type Column } from "../../src/serialize/model/sheet.js";
import { prepareImage } from "../../src/serialize/save.js";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { checkedWorld } from "../support/worlds.js";
import { expectUntouched, populated } from "./save-scene.js";

function oldSave() {
  const world = checkedWorld();
  const Hp = world.component("Hp", { hp: u8, name: str });
  const Hunger = world.component("Hunger");
  world.component("Unused", { x: f32 });
  const line = new List(world, "line");
  resource(world, "Match", { score: u8(4) });
  world.system("Hp", () => {});
  world.spawn(Hunger);
  for (const hp of [20, 30]) line.pushFront(world.spawn([Hp, { hp, name: `n${hp}` }]));
  return save(world, { version: 1 });
}

it("renames, drops, reads, writes and adds", () => {
  const world = checkedWorld();
  const Health = world.component("Health", { points: f32, max: f32(1), pair: fixedArray(u8, 2) });
  const Wounded = world.component("Wounded", { by: entity });
  const queue = new List(world, "queue");
  const Match = resource(world, "Match", { score: u8 });
  load(world, oldSave(), {
    migrate(saved) {
      expect([saved.version, saved.names]).toEqual([
        1,
        ["Hp", "Hunger", "Unused", "Match", "line"],
      ]);
      expect([saved.entities(), saved.entities("line")].join(";")).toBe("1,2,3;3,2");
      saved.rename("Hp", "Health");
      saved.rename("line", "queue");
      saved.renameField("Health", "hp", "points");
      saved.dropField("Health", "name");
      saved.drop("Hunger");
      const has = [saved.has("Hunger"), saved.has("Health", "hp"), saved.has("Health", "points")];
      expect(has).toEqual([false, false, true]);
      saved.write("Health", "max", [2 * saved.read("Health", "points")[0], undefined]);
      saved.write("Health", "pair", [[1, 2], Uint8Array.of(3, 4)]);
      saved.write("Match", "score", Uint8Array.of(saved.read("Match", "score")[0] + 1));
      saved.add("Wounded", [3, 2]);
      saved.write("Wounded", "by", [1, NONE]);
    },
  });
  expect([2, 3].map((e) => ({ ...world.get(e, Health), ...world.get(e, Wounded) }))).toEqual([
    { points: 20, max: 40, pair: [1, 2], by: NONE },
    { points: 30, max: 1, pair: [3, 4], by: 1 },
  ]);
  expect([[...queue], Match.score]).toEqual([[3, 2], 5]);
});

it("gives added holders the defaults, and keeps the values of the others", () => {
  const world = checkedWorld();
  const Hp = world.component("Hp", { hp: u8(9), name: str("new") });
  const migrate = (saved: SavedData) => {
    saved.add("Hp", [3, 1, 1]);
    saved.remove("Hp", new Set([2]));
    expect(saved.read("Hp", "hp")).toEqual([30, undefined]);
  };
  load(world, oldSave(), { migrate, ignoreUnknown: true });
  expect([...world.query(Hp)].map((e) => world.get(e, Hp))).toEqual([
    { hp: 9, name: "new" },
    { hp: 30, name: "n30" },
  ]);
});

it("treats what is missing, or has no holders, as empty", () => {
  const migrate = (saved: SavedData) => {
    for (const name of ["Unused", "Missing"]) {
      expect([saved.entities(name), saved.read(name, "x")]).toEqual([[], []]);
      saved.write(name, "y", []);
      saved.renameField(name, "x", "z");
      saved.dropField(name, "x");
      saved.rename(name, "Spare");
    }
    saved.rename("Hunger", "Spare");
  };
  const { dropped } = load(checkedWorld(), oldSave(), { migrate, ignoreUnknown: true });
  expect(dropped).toEqual(["Hp", "Spare", "Match", "line"]);
});

it("keeps the order in which a renamed entity field is cleared", () => {
  const [a, b] = [checkedWorld(), checkedWorld()];
  const [Old, New] = [a.component("Aim", { at: entity }), b.component("Aim", { target: entity })];
  for (let i = 0; i < 4; i++) a.spawn();
  for (const e of [4, 2, 3]) a.add(e, Old, { at: 1 });
  load(b, save(a), { migrate: (saved) => saved.renameField("Aim", "at", "target") });
  const cleared: number[] = [];
  b.onChange(New, (e) => cleared.push(e));
  b.destroy(1);
  expect(cleared).toEqual([4, 2, 3]);
});

it("gives a field to edges that had none", () => {
  const [a, b] = [checkedWorld(), checkedWorld()];
  new Graph(a, "roads").link(a.spawn(), a.spawn());
  const roads = new Graph(b, "roads", { fields: { toll: f32 } });
  load(b, save(a), { migrate: (saved) => saved.write("roads", "toll", [5]) });
  expect(roads.data.toll[1]).toBe(5);
});

it("edits a copy of any sheet of fields, some of which may not be given", () => {
  const cost: Column = { type: "data", width: 1, values: [5, null], given: [true, false] };
  const sheets = new Map([["data", sheetOf(2, { cost })]]);
  const image: Image = { version: 0, sections: [{ kind: "graph", name: "roads", sheets }] };
  const migrate = (saved: SavedData) => {
    saved.write("roads", "toll", saved.read("roads", "cost"));
    saved.dropField("roads", "cost");
  };
  const { columns } = prepareImage(image, { migrate }).sections[0].sheets.get("data")!;
  expect([...columns]).toEqual([["toll", { ...cost, values: [5, undefined] }]]);
  expect([...sheets.get("data")!.columns.keys()]).toEqual(["cost"]);
});

it.each<[string, ErrorCode, (saved: SavedData) => unknown]>([
  ["a name that is taken", "DUPLICATE_NAME", (s) => s.rename("Tag", "Position")],
  ["a field that is taken", "DUPLICATE_NAME", (s) => s.renameField("Position", "x", "y")],
  ["an empty name", "INVALID_ARGUMENT", (s) => s.drop("")],
  ["a forgotten field", "INVALID_ARGUMENT", (s) => s.dropField("Position", undefined as never)],
  ["a misspelt field", "UNKNOWN_FIELD", (s) => s.read("Position", "z")],
  ["too few values", "INVALID_ARGUMENT", (s) => s.write("Position", "x", [1])],
  ["a value that is no list", "INVALID_ARGUMENT", (s) => s.write("Match", "str", "a")],
  ["a value that is not data", "INVALID_VALUE", (s) => s.write("Match", "data", [new Map()])],
  ["a value of another type", "INVALID_VALUE", (s) => s.write("Match", "f32", ["1"])],
  ["a value that does not fit", "INVALID_VALUE", (s) => s.write("Match", "u8", [256])],
  ["a dead target", "DEAD_ENTITY", (s) => s.write("Match", "entity", [3])],
  ["a dead holder", "DEAD_ENTITY", (s) => s.add("Tag", [3])],
  ["one entity for a list", "INVALID_ARGUMENT", (s) => s.add("Tag", 1 as never)],
  ["holders of a resource", "INVALID_ARGUMENT", (s) => s.add("Match", [1])],
  ["the entities of a resource", "INVALID_ARGUMENT", (s) => s.entities("Match")],
])("refuses %s, and leaves the world alone", (_, code, migrate) => {
  const { world } = populated();
  expectUntouched(world);
  expectError(() => load(world, save(world), { migrate }), code);
});

it("lets the migration's own error through", () => {
  const { world } = populated();
  expectUntouched(world);
  expectBoom(() => load(world, save(world), { migrate: boom }));
});
