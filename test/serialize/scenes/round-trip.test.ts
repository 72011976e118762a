import fc from "fast-check";
import {
  f32,
  fixedArray,
  loadJSON,
  NONE,
  object,
  onRestore,
  saveJSON,
  str,
  u64,
  World,
} from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo } from "../../support/property.js";
import { expectSame } from "../replicas.js";
import { createBattle, createGame, LEVEL, sceneOf, type Game } from "./game.js";

describe("saveJSON", () => {
  test("writes a line for each component, with the shortest form of an f32", () => {
    const { world, Name, Position, scout, tank } = createBattle();
    world.set(scout, Position, { x: 0.1, y: -0 });
    world.set(tank, Position, { x: 1 / 3, y: -Infinity });
    expect(saveJSON(world, { names: Name.text, state: false, version: 2 })).toBe(`{
  "hookwork": 1,
  "version": 2,
  "entities": {
    "scout": {
      "Name": { "text": "scout" },
      "Position": { "x": 0.1, "y": "-0" },
      "Health": { "points": 100, "isHurt": false }
    },
    "tank": {
      "Name": { "text": "tank" },
      "Position": { "x": 0.33333334, "y": "-Infinity" },
      "Health": { "points": 100, "isHurt": false },
      "Cargo": { "mass": 0, "serial": "0", "size": [0, 0], "kind": "ore", "extra": null }
    },
    "gun": {
      "Name": { "text": "gun" },
      "Frozen": {},
      "Aim": { "target": "scout" }
    }
  },
  "containers": {
    "active": ["gun", "scout", "tank"],
    "grid": ["scout", "tank"],
    "weakest": ["scout", "tank"],
    "serials": ["tank"]
  },
  "relations": {
    "childOf": {
      "tank": ["gun"]
    }
  },
  "graphs": {
    "owes": [{ "from": "gun", "to": "tank", "data": { "amount": 5 } }]
  },
  "resources": {
    "Match": { "score": 0, "leader": "tank" }
  }
}
`);
  });

  test("gives every entity a name of its own", () => {
    const { world, Name } = createGame();
    for (const text of ["orc", "orc", "", "#3", "orc#2"]) world.spawn([Name, { text }]);
    world.remove(world.spawn([Name, { text: "ghost" }]), Name);
    const namesBy = (names: typeof Name.text | ((e: number) => string | undefined)) =>
      Object.keys(loadJSON(createGame().world, saveJSON(world, { names })).entities);
    expect(namesBy(Name.text)).toEqual(["orc", "orc#2#2", "#3#3", "#3", "orc#2", "#6"]);
    expect(namesBy((e) => (e === 2 ? "two" : undefined)).slice(0, 3)).toEqual(["#1", "two", "#3"]);
  });

  test("refuses bad options, and a call in a step", () => {
    const { world, Position } = createBattle();
    for (const options of [
      { names: Position.x },
      { names: () => 1 },
      { state: 0 },
      { version: -1 },
      { name: 1 },
    ]) {
      expectError(() => saveJSON(world, options as never), "INVALID_ARGUMENT");
    }
    world.system("autosave", () => saveJSON(world));
    expectError(() => world.step(1), "REENTRANT_CALL", "saveJSON");
  });

  test("minds a task that cannot be saved only if it writes the state", () => {
    const { world, tasks } = createGame();
    tasks.start(world.spawn(), function* () {
      yield;
    });
    expectError(() => saveJSON(world), "NOT_SAVEABLE");
    expect(saveJSON(world, { state: false })).toContain('"#1": {}');
  });
});

describe("loadJSON", () => {
  test("replaces the world with a scene written by hand", () => {
    const { world, Position, Aim, active, grid, childOf, owes, debtors, Match, log } =
      createBattle();
    const heard: string[] = [];
    world.onAdd(Position, () => heard.push("add"));
    onRestore(world, () => heard.push("restore"));
    const { entities, version, dropped } = loadJSON(world, LEVEL);
    expect([{ ...entities }, version, dropped]).toEqual([{ gun: 1, tank: 2 }, 0, []]);
    expect(Object.getPrototypeOf(entities)).toBeNull();
    expect([world.get(1, Position), world.get(2, Position)]).toEqual([
      { x: 0, y: 1 },
      { x: 5, y: NaN },
    ]);
    expect([[...active], [...grid], [...debtors]]).toEqual([[2, 1], [1], [1]]);
    expect([Aim.target[1], childOf.targetOf(1), owes.data.amount[1], Match.leader]).toEqual([
      2, 2, 5, 2,
    ]);
    expect([world.size, world.tick, log.size, heard]).toEqual([2, 0, 0, ["restore"]]);
    world.check();
  });

  test("numbers entities in the order of the file, whatever their names", () => {
    const { world } = createGame();
    const text = '{ "hookwork": 1, "entities": { "9": {}, "__proto__": {}, "2": {}, "": {} } }';
    const { entities } = loadJSON(world, text);
    expect(["9", "__proto__", "2", ""].map((name) => entities[name])).toEqual([1, 2, 3, 4]);
    expect(saveJSON(world, { names: (e) => String(10 - e) })).toMatch(/"9": {},\s+"8": {},\s+"7"/);
  });

  test("finds a name whose accents are composed in another way", () => {
    const { world, active } = createGame();
    const [entities, names] = [{ "e\u0301": {}, "\u00f1": {} }, ["n\u0303", "\u00e9"]];
    loadJSON(world, sceneOf({ entities, containers: { active: names } }));
    expect([...active]).toEqual([2, 1]);
  });

  test("reads a 64-bit integer exactly, in quotes or not", () => {
    const { world, Cargo } = createGame();
    for (const serial of ["9007199254740993", '"9007199254740993"']) {
      loadJSON(
        world,
        `{ "hookwork": 1, "entities": { "a": { "Cargo": { "serial": ${serial} } } } }`,
      );
      expect(Cargo.serial[1]).toBe(9007199254740993n);
    }
  });

  test("migrates, and drops what is unknown if asked", () => {
    const { world, Position, Aim, Health } = createGame();
    const a = { Pos: { x: "Infinity" }, Aim: { at: "b" }, Health: { points: "many" }, Hunger: {} };
    const result = loadJSON(
      world,
      sceneOf({ version: 1, entities: { a, b: { Aim: { target: "a" } } } }),
      {
        version: 2,
        ignoreUnknown: true,
        migrate(saved) {
          saved.rename("Pos", "Position");
          expect(saved.read("Aim", "target")).toEqual([undefined, 1]);
          saved.write("Aim", "target", [saved.read("Aim", "at")[0], 1]);
          saved.dropField("Aim", "at");
          saved.write(
            "Health",
            "points",
            saved.read<string>("Health", "points").map((text) => text.length),
          );
        },
      },
    );
    expect([Position.x[1], Aim.target[1], Aim.target[2], Health.points[1]]).toEqual([
      Infinity,
      2,
      1,
      4,
    ]);
    expect([result.version, result.dropped.join()]).toEqual([1, expect.stringContaining("Hunger")]);
  });
});

describe("a round trip", () => {
  const tricky = fc.constantFrom(
    "NaN",
    "-0",
    "12",
    "$number",
    "$$bigint",
    "$undefined",
    "__proto__",
    "\ud800",
  );
  const text = fc.oneof(tricky, fc.string({ unit: "binary" }));
  const data = fc.anything({
    key: text,
    values: [text, fc.double(), fc.bigInt(), fc.constantFrom(null, undefined, true, -0, NaN)],
  });

  test("keeps every value apart from the strings that look like it", PATIENT, () => {
    const create = () => {
      const world = new World({ capacity: 1 });
      const data = object<unknown>(() => 0, { encode: (value) => value as null });
      return {
        world,
        Box: world.component("__proto__", {
          text: str,
          data,
          floats: fixedArray(f32, 8),
          one: fixedArray(u64, 1),
        }),
      };
    };
    const floats = fc.array(fc.float(), { minLength: 8, maxLength: 8 });
    const one = fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n));
    forAll(fc.record({ text, data, floats, one }), 200, (values) => {
      const [a, b] = [create(), create()];
      a.world.spawn([a.Box, values]);
      // Other tools must not spoil it either.
      loadJSON(b.world, JSON.stringify(JSON.parse(saveJSON(a.world))));
      expect(b.world.get(1, b.Box)).toEqual(values);
      expectSame(a.world, b.world);
    });
  });

  test("keeps the deepest data that can be saved", () => {
    const [a, b] = [createGame(), createGame()];
    let extra: unknown = NaN;
    for (let i = 0; i < 100; i++) extra = [extra];
    a.world.spawn([a.Cargo, { extra }]);
    loadJSON(b.world, saveJSON(a.world));
    expectSame(a.world, b.world);
  });

  function play(game: Game, [move, x, y]: number[]): unknown {
    const { world, Position, Health, Aim } = game;
    const living = [...world.query(Health)];
    if (move % 16 < 3 || living.length < 2) {
      return (
        world.size < 40 && world.spawn([Position, { x: x % 20 }], [Health, { points: y % 3 }], Aim)
      );
    }
    const [e, other] = [pick(living, x), pick(living, y)];
    const moves = [
      () => world.destroy(e),
      () => world.step(0.1),
      () => game.active.pushFront(e),
      () => game.weakest.pop(),
      () => (Health.points[e] = y % 3),
      () => [game.weakest.sync(), game.grid.sync()],
      () => world.set(e, Aim, { target: other }),
      () => e > other && game.childOf.link(e, other),
      () => game.owes.link(e, other, { amount: x % 256 }),
      () => game.hits.send({ victim: e, damage: x / 7 }),
      () => game.log.each((hit) => (game.Match.score += hit.victim)),
      () => (game.drift.enabled = x % 2 === 0),
      () => world.handle(e),
    ];
    const result = pick(moves, move)();
    const near: number[] = [];
    game.grid.eachInRadius(10, 0, 9, (found) => near.push(found));
    return [result, near, [...game.active], game.weakest.top(), game.Match.score];
  }

  test(
    "gives the same text again, and a world that continues as the original does",
    PATIENT,
    () => {
      const moves = upTo(60, fc.tuple(die, die, die));
      forAll(fc.tuple(moves, moves), 60, ([before, after]) => {
        const [a, b] = [createGame({ seed: 3 }), createBattle()];
        for (const move of before) play(a, move);
        const text = saveJSON(a.world);
        loadJSON(b.world, text);
        expectSame(a.world, b.world);
        expect(saveJSON(b.world)).toBe(text);
        for (const move of after) expect(play(b, move)).toEqual(play(a, move));
        expectSame(a.world, b.world);
      });
    },
  );
});

describe("an edit that leaves the state as it was", () => {
  interface Editable {
    entities: Record<string, Record<string, object>>;
    containers: Record<string, string[]>;
  }

  function edited(game: Game, edit: (scene: Editable) => unknown) {
    const scene = JSON.parse(saveJSON(game.world, { names: game.Name.text })) as Editable;
    edit(scene);
    const { entities } = loadJSON(game.world, JSON.stringify(scene));
    game.world.check();
    return { ...entities };
  }

  test("adds an entity on a free number, and where containers take it in", () => {
    const game = createBattle();
    const entities = edited(
      game,
      (scene) => (scene.entities = { a: { Health: { points: 1 } }, ...scene.entities, b: {} }),
    );
    expect(entities).toEqual({ a: 2, scout: 1, tank: 3, gun: 4, b: 5 });
    expect([game.weakest.top(), game.world.tick]).toEqual([2, 1]);
  });

  test("deletes an entity as a destroy would", () => {
    const game = createBattle();
    const task = () => {
      const owners: number[] = [];
      game.tasks.each((each) => owners.push(each.entity));
      return owners;
    };
    game.startPatrol(game.tank);
    const [scout, tank] = [game.world.handle(game.scout), game.world.handle(game.tank)];
    const { tree } = edited(game, ({ entities, containers }) => {
      delete entities.scout;
      entities.gun.Aim = {};
      entities.tree = {};
      for (const key in containers)
        containers[key] = containers[key].filter((name) => name !== "scout");
    });
    const victims: number[] = [];
    game.log.each((hit) => victims.push(hit.victim));
    expect([tree, game.world.resolve(scout), game.world.resolve(tank)]).toEqual([1, NONE, 3]);
    expect([victims, task()]).toEqual([[NONE], [3]]);
  });

  test("renames an entity", () => {
    const game = createBattle();
    const [readable, state] = saveJSON(game.world, { names: game.Name.text }).split('"state"');
    const { entities } = loadJSON(
      game.world,
      `${readable.replaceAll('"tank"', '"panzer"')}"state"${state}`,
    );
    expect([entities.panzer, game.childOf.targetOf(4), game.Match.leader]).toEqual([2, 2, 2]);
    game.world.check();
  });

  test("changes a key that was not synced, and leaves others as they were", () => {
    const game = createBattle();
    game.Health.points[game.tank] = 1;
    edited(
      game,
      ({ entities }) => (
        (entities.gun.Name = { text: "gun" }),
        (entities.scout.Position = { x: 70 })
      ),
    );
    expect([game.grid.nearest(70, 1, 1, { within: 0 }), game.weakest.top()]).toEqual([[1], 1]);
    edited(game, ({ entities }) => (entities.tank.Health = { points: 2 }));
    expect(game.weakest.top()).toBe(3);
  });

  test("reorders lists and ties", () => {
    const game = createBattle();
    edited(game, ({ containers }) => Object.values(containers).forEach((list) => list.reverse()));
    expect([[...game.active], game.weakest.top()]).toEqual([[3, 1, 4], 3]);
  });

  test("keeps out of a where container what had been taken out, unless it lists it", () => {
    const game = createBattle();
    game.weakest.pop();
    edited(game, ({ entities }) => (entities.scout.Health = { points: 9 }));
    expect([...game.weakest]).toEqual([3]);
    edited(game, ({ containers }) => containers.weakest.push("scout"));
    expect(game.weakest.top()).toBe(1);
  });
});
