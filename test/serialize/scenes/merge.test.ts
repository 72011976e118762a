import { HashSet, List, loadJSON, NONE, onRestore, Relation, saveJSON, Tracker } from "hookwork";
import { describe, expect, test } from "vitest";
import { coreOf } from "../../../src/world/world.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { dataFor, describeEachKind } from "../../support/kinds.js";
import { createBattle, createGame, LEVEL, sceneOf } from "./game.js";

const MERGE = { merge: true };

describe("a merge", () => {
  test("takes the lowest free numbers in the order of the file, and remaps every reference", () => {
    const { world, Aim, active, grid, childOf, owes, debtors, Match } = createBattle();
    expect({ ...loadJSON(world, LEVEL, MERGE).entities }).toEqual({ gun: 2, tank: 5 });
    expect([Aim.target[2], childOf.targetOf(2), owes.find(2, 5)]).toEqual([5, 5, 2]);
    expect([[...active], [...grid], [...debtors]]).toEqual([
      [4, 1, 3, 5, 2],
      [1, 2, 3],
      [4, 2],
    ]);
    expect([Match.leader, Match.score, world.tick]).toEqual([3, 0, 1]);
    world.check();
  });

  test("ignores the state of a saved scene", () => {
    const [from, { world, log, Aim }] = [createBattle(), createGame()];
    from.serials.clear();
    const text = saveJSON(from.world);
    loadJSON(world, text, MERGE);
    expect({ ...loadJSON(world, text, MERGE).entities }).toEqual({ "#1": 4, "#3": 5, "#4": 6 });
    expect([Aim.target[6], world.tick, log.size]).toEqual([4, 0, 0]);
    world.check();
  });

  test("is heard of as a spawn is, once all of it is there", () => {
    const { world, Position, owes, debtors, active } = createBattle();
    const tracker = new Tracker(world, Position);
    tracker.look();
    const heard: string[] = [];
    world.onAdd(Position, (e) => heard.push(`Position ${e} of ${active.size}`));
    world.onAdd(debtors, (e) => heard.push(`debtor ${e}`));
    world.onChange(Position, boom);
    owes.onLink((edge) => heard.push(`owes ${owes.data.amount[edge]}`));
    onRestore(world, boom);
    loadJSON(world, LEVEL, MERGE);
    expect(heard).toEqual(["owes 5", "Position 2 of 5", "debtor 2", "Position 5 of 5"]);
    const { entered, changed } = tracker.look();
    expect([[...entered], [...changed]]).toEqual([[2, 5], []]);
  });

  test("stays when an observer throws", () => {
    const { world, Position } = createGame();
    world.onAdd(Position, boom);
    expectBoom(() => loadJSON(world, LEVEL, MERGE));
    expect(world.size).toBe(2);
    world.check();
  });

  test("leaves no trace when the last container refuses it", () => {
    const { world, Name, Position, owes } = createBattle();
    new HashSet(world, "named", { key: Name.text, unique: true, where: [], transient: true });
    const placed = world.query(Position);
    for (const listen of [world.onAdd, world.onRemove]) listen.call(world, Position, boom);
    owes.onLink(boom);
    owes.onUnlink(boom);
    const before = saveJSON(world);
    const merge = () => loadJSON(world, LEVEL.replace("Zoë 🚜", "scout"), MERGE);
    expectError(merge, "DUPLICATE_KEY", "line 5, column 5, at entities.tank");
    expect([saveJSON(world), [...placed], world.spawn()]).toEqual([before, [1, 3], 2]);
    world.check();
  });

  test("needs room for all", () => {
    const { world } = createGame({ capacity: 1 });
    expectError(() => loadJSON(world, LEVEL, MERGE), "WORLD_FULL");
    expect(world.spawn()).toBe(1);
  });

  test("works in a walk in a system, where a load is refused", () => {
    const { world, active, scout } = createBattle();
    const visited: number[] = [];
    world.system("waves", () => {
      world.destroy(scout);
      active.each((e) => visited.push(e, loadJSON(world, LEVEL, MERGE).entities.gun));
      expectError(() => loadJSON(world, LEVEL), "REENTRANT_CALL");
    });
    world.step(1);
    expect(visited).toEqual([4, 2, 3, 6]);
    world.check();
  });

  test("leaves queries to catch up on the newcomers alone, and cursors as they are", () => {
    const { world, Position, active, scout } = createBattle();
    const { journal } = coreOf(world);
    const [seen, cursor, placed] = [journal.count, active.iteratorTo(scout), world.query(Position)];
    expect(placed.size).toBe(2);
    loadJSON(world, sceneOf({ entities: { a: { Aim: {} } } }), MERGE);
    expect(journal.covers(seen, 2)).toBe(true);
    loadJSON(world, LEVEL, MERGE);
    expect([placed.size, cursor.next()]).toEqual([4, 3]);
  });

  test("leaves alone a spawn whose getter makes it", () => {
    const { world, Position, active } = createGame();
    let merges = 0;
    const values = {
      get x() {
        if (merges++ === 0) loadJSON(world, sceneOf({ entities: { a: {}, b: {} } }), MERGE);
        return 7;
      },
    };
    expect(world.spawn(active, [Position, values])).toBe(1);
    expect([Position.x[1], [...world.query(Position)], [...active]]).toEqual([7, [1], [1]]);
  });

  test("refuses an entity in two containers that share a hook", () => {
    const { world, active } = createGame();
    const idle = new List(world, "idle", { hook: active.hook });
    const text = sceneOf({ entities: { a: {} }, containers: { active: ["a"], idle: ["a"] } });
    expectError(() => loadJSON(world, text, MERGE), "ALREADY_LINKED", "at containers.idle[0]");
    expect([active.first(), idle.first()]).toEqual([NONE, NONE]);
  });
});

describeEachKind((setUp) => {
  const entities = Object.fromEntries(
    [500, 300, 400].map((x, i) => ["abc"[i], { Data: dataFor(x) }]),
  );
  const parts = { entities, containers: { subject: ["c", "a", "b"] } };

  test("a merge adds to its members as inserts would, and one that fails adds none", () => {
    const { world, fill, inOrder, holds } = setUp();
    new Relation(world, "childOf");
    const members = fill(5);
    const cyclic = sceneOf({ ...parts, relations: { childOf: { a: ["b"], b: ["a"] } } });
    expectError(() => loadJSON(world, cyclic, MERGE), "RELATION_CYCLE");
    holds(members);
    loadJSON(world, sceneOf(parts), MERGE);
    holds(inOrder([...members, 8, 6, 7]));
  });
});
