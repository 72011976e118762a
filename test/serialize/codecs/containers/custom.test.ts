import { checksum, CustomContainer, f32, object, restore, snapshot, World } from "hookwork";
import type { CustomStructure } from "hookwork";
import { describe, expect, test } from "vitest";
import { columnOf, sheetOf, type Sheets } from "../../../../src/serialize/model/sheet.js";
import { boom, expectBoom, expectError } from "../../../support/errors.js";
import { pick } from "../../../support/property.js";
import { SortedArray, Tally } from "../../../support/structures.js";
import { loadEdited, rolesOf, testContinuation, type Game } from "../../continuation.js";
import { transfer } from "../../replicas.js";

/** A sorted array that also counts its links. It hands out, and keeps, the very arrays. */
class Ledger extends SortedArray {
  links = [0];

  override link(e: number) {
    super.link(e);
    this.links[0]++;
  }

  save(): unknown {
    return { members: this.members, values: [...this.values], links: this.links };
  }

  load(data: unknown) {
    const saved = data as { members: number[]; values: [number, number][]; links: number[] };
    this.values.clear();
    this.members.splice(0, Infinity, ...saved.members);
    for (const [e, value] of saved.values) this.values.set(e, value);
    this.links = saved.links;
  }
}

function define<S extends CustomStructure>(
  Structure: new (column: ArrayLike<number>) => S,
  options = {},
  world = new World({ capacity: 50 }),
) {
  const Score = world.component("Score", { points: f32 });
  const structure = new Structure(Score.points);
  const ranks = new CustomContainer(world, "ranks", { structure, reads: [Score], ...options });
  const spawn = (points: number) => world.spawn([Score, { points }], ranks);
  return { world, Score, structure, ranks, spawn };
}

const gameOf =
  (Structure: typeof Tally, options = {}) =>
  (world: World): Game => {
    const { Score, structure, ranks, spawn } = define(Structure, options, world);
    const scored = world.query(Score);
    return {
      play([name, a, b]) {
        if (name === "spawn" || scored.size === 0) return void spawn(b % 5);
        const e = pick([...scored], a);
        if (name === "set") world.set(e, Score, { points: b % 5 });
        else if (name === "write") Score.points[e] = b % 5;
        else if (name === "sync") ranks.sync();
        else if (name === "erase") ranks.erase(e);
        else world.destroy(e);
      },
      look: () => [
        [...ranks].map((e) => [e, structure.values.get(e)]),
        structure.values.size,
        structure instanceof Ledger && structure.links[0],
      ],
    };
  };

const WEIGHTS = { spawn: 4, set: 3, erase: 1, destroy: 1 };

describe("a custom container with save and load", () => {
  testContinuation({ ...WEIGHTS, write: 2, sync: 1 }, 10, gameOf(Ledger));

  test("leaves a reused snapshot as it was when save throws, or returns what is not plain", () => {
    const { world, structure, ranks, spawn } = define(Ledger);
    spawn(1);
    const saved = snapshot(world);
    spawn(2);
    structure.save = boom;
    expectBoom(() => snapshot(world, saved));
    structure.save = () => new Map();
    expectError(() => snapshot(world, saved), "NOT_REWINDABLE", "ranks");
    expectError(() => transfer(world, world), "NOT_SAVEABLE", "ranks");
    restore(world, saved);
    expect([[...ranks], structure.members, world.size]).toEqual([[1], [1], 1]);
  });

  test("refuses data that its load or its order does not bear out, and changes nothing", () => {
    const { world, structure, spawn } = define(Ledger);
    [2, 1].forEach(spawn);
    const other = define(Ledger, { rewind: "rebuild" }).structure.save() as object;
    // A snapshot that fails half way must leave nothing for the load to undo itself with.
    const Bag = world.component("Bag", {
      items: object(() => [], { copy: boom, encode: () => 0 }),
    });
    world.add(1, Bag);
    expectBoom(() => snapshot(world));
    world.remove(1, Bag);
    spawn(3);
    const sum = checksum(world);
    for (const data of [null, { ...other, members: [1, 2, 3] }]) {
      const spoil = (sheets: Sheets) =>
        sheets.get("structure")!.columns.set("data", { type: "data", width: 1, values: [data] });
      expectError(() => loadEdited(world, world, "ranks", spoil), "CORRUPT_SAVE", "ranks");
      world.check();
      expect([checksum(world), structure.members]).toEqual([sum, [2, 1, 3]]);
    }
  });

  test("follows an edit of the saved members, or of a column that it reads", () => {
    const { world, structure, spawn } = define(Ledger);
    [1, 2, 3].forEach(spawn);
    loadEdited(world, world, "Score", (sheets) =>
      sheets.get("values")!.columns.set("points", columnOf("f32", [9, 2, 3])),
    );
    expect(structure.members).toEqual([2, 3, 1]);
    loadEdited(world, world, "ranks", (sheets) => sheets.set("members", sheetOf([1, 3])));
    expect(structure.members).toEqual([3, 1]);
    world.check();
  });

  test("saves nothing while it is new, and is as new after a restore from before then", () => {
    const world = new World();
    const saved = snapshot(world);
    const { structure, spawn } = define(Ledger, {}, world);
    expect(rolesOf(world, "ranks")).toEqual([]);
    spawn(1);
    restore(world, saved);
    expect([structure.members, structure.links]).toEqual([[], [0]]);
  });
});

describe("a custom container that is rebuilt", () => {
  testContinuation(WEIGHTS, 8, gameOf(SortedArray, { rewind: "rebuild" }));

  test("links once everything is back, objects and later definitions included", () => {
    const world = new World();
    const seen: number[] = [];
    const structure = { link: (e: number) => void seen.push(Bag.items[e][0]), unlink() {} };
    const bags = new CustomContainer(world, "bags", { structure, rewind: "rebuild" });
    const Bag = world.component("Bag", { items: object(() => [1], { copy: (list) => [...list] }) });
    const e = world.spawn(Bag, bags);
    const saved = snapshot(world);
    Bag.items[e][0] = 2;
    restore(world, saved);
    expect(seen).toEqual([1, 1]);
  });
});

describe("a custom container with no way to rewind", () => {
  test("is named by snapshot and save, but has a checksum", () => {
    const { world, spawn } = define(Tally);
    spawn(1);
    expectError(() => snapshot(world), "NOT_REWINDABLE", '"ranks"', "rebuild");
    expectError(() => transfer(world, world), "NOT_SAVEABLE", '"ranks"', "rebuild");
    expect(checksum(world)).toBeTypeOf("number");
  });

  test("is refilled by its where if it is transient, and survives a load that fails", () => {
    const { world, structure, spawn } = define(Tally, { transient: true, where: [] });
    spawn(4);
    const saved = snapshot(world);
    spawn(5);
    const spoil = (sheets: Sheets) => sheets.get("values")!.columns.set("x", columnOf("u8", []));
    expectError(() => loadEdited(world, world, "Score", spoil), "UNKNOWN_NAME");
    expect([...structure.values.values()]).toEqual([4, 5]);
    restore(world, saved);
    world.check();
    expect([...structure.values]).toEqual([[1, 4]]);
  });

  test("refuses an unknown policy, and a save without a load", () => {
    class Half extends Tally {
      save() {}
    }
    expectError(() => define(Tally, { rewind: "restart" }), "INVALID_ARGUMENT", "rebuild");
    expectError(() => define(Half), "INVALID_ARGUMENT", "structure.load");
  });
});
