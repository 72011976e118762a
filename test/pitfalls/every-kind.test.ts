/** Faults that users of entity-component systems and indexes often meet, tried on every container. */
import { entity, NONE, Relation, Tracker, u8 } from "hookwork";
import { load, loadJSON, restore, save, saveJSON, snapshot } from "hookwork";
import { expect, test } from "vitest";
import { ascending, range, visited } from "../support/collections.js";
import { dataFor, describeEachKind } from "../support/kinds.js";

describeEachKind((setUp, kind) => {
  const rewindable = kind.name.startsWith("Custom") ? { rewind: "rebuild" } : {};

  test.each([0, 1])("a walk over three skips no other when the first destroys member %i", (n) => {
    const { world, container, fill } = setUp();
    const [a, b, c] = fill(3);
    const destroy = (e) => e === a && world.destroy([a, b][n]);
    expect(visited((visit) => container.each(visit), destroy)).toEqual(n ? [a, c] : [a, b, c]);
  });

  test("the heir to a member's number has the defaults, and neither its links nor its handle", () => {
    const { world, container, Data, fill, holds } = setUp();
    const [a, b, c] = fill(3);
    const handle = world.handle(b);
    world.destroy(b);
    expect(world.spawn(Data)).toBe(b);
    expect(world.get(b, Data)).toEqual({ x: 0, y: 0, name: "" });
    expect([container.has(b), container.hook.isLinked(b)]).toEqual([false, false]);
    expect(world.resolve(handle)).toBe(NONE);
    holds([a, c]);
  });

  test("a component that a system removes and adds again leaves one member, now and later", () => {
    const { world, create, Data, data, spawn } = setUp();
    const container = create("follower", { where: [Data] });
    const [e, seen] = [spawn(), []];
    world.system("toggle", () => {
      if (world.tick === 1 && world.remove(e, Data)) world.add(e, ...data());
      seen.push([...container], [...world.query(container)]);
    });
    world.step(1);
    world.step(1);
    expect(seen).toEqual([[e], [e], [e], [e]]);
  });

  test("one that is spawned and destroyed in a step is not among the newcomers", () => {
    const { world, container, spawn, holds } = setUp();
    const tracker = new Tracker(world, container);
    world.system("flash", () => world.destroy(spawn(container)) && spawn(container));
    world.step(1);
    const { entered, left } = tracker.look();
    expect([[...entered], [...left]]).toEqual([[2], []]);
    holds([2]);
  });

  test("each of 70, with one entity each, has only its own, and so has its query", () => {
    const { world, create, spawn } = setUp();
    const containers = range(1, 70).map((i) => create(`number ${i}`));
    const own = containers.map((container) => [spawn(container)]);
    expect(containers.map((container) => [...container])).toEqual(own);
    expect(containers.map((container) => [...world.query(container)])).toEqual(own);
  });

  test("a change to another component is not reported, and moves no member", () => {
    const { world, container, Data, fill, holds } = setUp();
    const Other = world.component("Other", { x: u8 });
    const members = fill(3);
    const tracker = new Tracker(world, container, { changes: [Data] });
    tracker.look();
    world.add(members[0], Other);
    world.set(members[0], Other, { x: 200 });
    expect(Object.values(tracker.look()).map(({ size }) => size)).toEqual([0, 0, 0]);
    holds(members);
  });

  test("one in a second world from the same function starts empty, and leaves the first alone", () => {
    const first = setUp();
    const members = first.fill(3);
    const second = setUp();
    second.holds([]);
    second.world.destroy(second.fill(5)[0]);
    second.world.clear();
    first.holds(members);
  });

  test("loses the middle of a chain and the leaf that dies with it, and keeps the root", () => {
    const { world, fill, holds } = setUp();
    const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
    const [root, middle, leaf] = fill(3);
    childOf.link(middle, root);
    childOf.link(leaf, middle);
    world.destroy(middle);
    expect([childOf.count(root), world.isAlive(leaf)]).toEqual([0, false]);
    holds([root]);
  });

  test("a rollback and the same spawns give the same numbers, in the same order", () => {
    const { world, container, Data, fill } = setUp(rewindable);
    world.destroy(fill(3)[1]);
    const saved = snapshot(world);
    const spawnAndList = () => [
      [8, 2, 8.5].map((x) => world.spawn([Data, dataFor(x)], container)),
      [...container],
    ];
    const first = spawnAndList();
    restore(world, saved);
    expect(spawnAndList()).toEqual(first);
    expect(first[1]).toHaveLength(5);
  });

  test.each([
    ["a load", (from, to) => load(to, save(from)), 2],
    ["a scene", (from, to) => loadJSON(to, saveJSON(from)), 2],
    ["a merge", (from, to) => loadJSON(to, saveJSON(from), { merge: true }), 5],
  ])("a member points at the later one that %s brings into a busy world", (_, bring, later) => {
    const [from, to] = [setUp(rewindable), setUp(rewindable)];
    const [Aim, LoadedAim] = [from, to].map(({ world }) => world.component("Aim", { at: entity }));
    const [a, b] = ascending(from.fill(2));
    from.world.add(a, Aim, { at: b });
    for (let i = 0; i < 3; i++) to.spawn();
    bring(from.world, to.world);
    expect(LoadedAim.at[later - 1]).toBe(later);
    expect(to.world.get(later, to.Data)).toEqual(from.world.get(b, from.Data));
    expect(ascending(to.container)).toEqual([later - 1, later]);
  });
});
