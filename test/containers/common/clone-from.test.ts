import { expect, test, vi } from "vitest";
import { without } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { describeEachKind, KINDS } from "../../support/kinds.js";
import { watch } from "../../support/worlds.js";

describeEachKind((setUp, kind) => {
  /** A subject with two members, a source with four, and a cloner that lists what it makes. */
  function setUpCloning(options = {}, sourceKind = kind) {
    const scene = setUp(options);
    const source = scene.create("source", {}, sourceKind);
    const former = scene.fill(2);
    scene.fill(4, source);
    const clones: number[] = [];
    function cloner(e: number, ...parts) {
      clones.push(scene.world.clone(e, ...parts));
      return clones.at(-1);
    }
    return { ...scene, source, originals: [...source], former, clones, cloner };
  }

  test.each(["auto-unlink", "safe", "unchecked"])(
    "cloneFrom replaces the members with clones, in order, in %s mode",
    (mode) => {
      const { world, container, source, originals, former, clones, cloner, Data, holds } =
        setUpCloning({ mode });
      const dispose = vi.fn(world.destroy);
      container.cloneFrom(source, cloner, dispose);
      holds(clones);
      holds(originals, source);
      expect(clones.map((e) => Data.x[e])).toEqual(originals.map((e) => Data.x[e]));
      expect(dispose.mock.calls).toEqual(former.map((e) => [e]));
    },
  );

  test("cloneFrom takes a source of any kind", () => {
    for (const other of KINDS) {
      const { world, container, source, clones, cloner, inOrder, holds } = setUpCloning({}, other);
      container.cloneFrom(source, cloner, world.destroy);
      holds(inOrder(clones));
    }
  });

  test("a look-up gives the clones of equal keys in the order of their originals", () => {
    const { world, container, source, originals, clones, cloner } = setUpCloning();
    container.cloneFrom(source, cloner, world.destroy);
    const equals = (subject, e: number): number[] => subject.equalRange?.(subject.keyOf(e)) ?? [];
    expect(clones.map((e) => equals(container, e).map((other) => clones.indexOf(other)))).toEqual(
      originals.map((e) => equals(source, e).map((other) => originals.indexOf(other))),
    );
  });

  test("cloneFrom can be repeated, though the former members hold the same keys", () => {
    const { world, container, source, clones, cloner, holds } = setUpCloning();
    container.cloneFrom(source, world.clone, world.destroy);
    container.cloneFrom(source, cloner, world.destroy);
    holds(clones);
    expect(world.size).toBe(8);
  });

  test("cloneFrom fills a container that has a where, which hears of each clone once", () => {
    const { world, create, source, clones, cloner, spawn, holds } = setUpCloning();
    const Copy = world.component("Copy");
    const auto = create("auto", { where: [Copy] });
    const old = spawn(Copy);
    const events = watch(world, auto);
    auto.cloneFrom(source, (e) => cloner(e, Copy), world.destroy);
    holds(clones, auto);
    expect(events).toEqual([...clones.map((e) => `+${e}`), `-${old}`]);
    expectError(() => auto.cloneFrom(source, () => spawn(), world.destroy), "WHERE_MISMATCH");
    holds(clones, auto);
    expect(world.size).toBe(10);
  });

  test("cloneFrom takes a source of another world, with a cloner of its own", () => {
    const { world, source, originals, Data } = setUpCloning();
    const far = setUp();
    for (const { clone } of [world, far.world]) {
      expectError(() => far.container.cloneFrom(source, clone, boom), "WRONG_WORLD", '"source"');
    }
    far.container.cloneFrom(source, (e) => far.world.spawn([far.Data, world.get(e, Data)]), boom);
    far.holds([1, 2, 3, 4]);
    expect([...far.Data.x.subarray(1, 5)]).toEqual(originals.map((e) => Data.x[e]));
  });

  test("a cloner that throws has its clones disposed of, and the members are untouched", () => {
    const { world, container, source, former, clones, cloner, holds } = setUpCloning();
    const cursor = container.iteratorTo(former[0]);
    const dispose = vi.fn((e) => world.destroy(e) && JSON.parse("a second error"));
    const faulty = (e) => (clones.length < 2 ? cloner(e, container) : boom());
    expectBoom(() => container.cloneFrom(source, faulty, dispose));
    expect(dispose.mock.calls).toEqual(clones.map((e) => [e]));
    expect(cursor.next()).toBe(former[1]);
    holds(former);
  });

  test.each([
    ["a dead entity", "DEAD_ENTITY", () => 99],
    ["nothing", "INVALID_ENTITY", () => undefined],
    ["a member", "INVALID_ARGUMENT", ({ former }) => former[0]],
    ["an original", "INVALID_ARGUMENT", ({ originals }) => originals[1]],
    ["the same entity twice", "INVALID_ARGUMENT", ({ clones }) => clones[0]],
  ] as const)("a cloner that returns %s is refused", (_, code, wrong) => {
    const scene = setUpCloning({ mode: "unchecked" });
    const { world, container, source, originals, former, clones, cloner, holds } = scene;
    const dispose = vi.fn(world.destroy);
    const faulty = (e) => (clones.length < 1 ? cloner(e) : wrong(scene));
    expectError(() => container.cloneFrom(source, faulty, dispose), code, "cloner", '"subject"');
    expect(dispose.mock.calls).toEqual([clones]);
    holds(former);
    holds(originals, source);
  });

  test("the cloner's walk of the source is a safe one", () => {
    const { world, container, source, originals, clones, cloner, spawn, holds } = setUpCloning();
    const cloned = [];
    function meddle(e: number) {
      cloned.push(e);
      const clone = cloner(e);
      world.destroy(e);
      world.destroy(originals[2]);
      spawn(source);
      return clone;
    }
    container.cloneFrom(source, meddle, world.destroy);
    expect(cloned).toEqual(without(originals, originals[2]));
    holds(clones);
  });

  test("a clone or a member that the cloner destroys is left out, and not disposed of", () => {
    const { world, container, source, former, clones, cloner, holds } = setUpCloning();
    const dispose = vi.fn();
    function meddle(e: number) {
      if (clones.length === 2) [clones[0], former[0]].forEach((other) => world.destroy(other));
      return cloner(e);
    }
    container.cloneFrom(source, meddle, dispose);
    holds(clones.slice(1));
    expect(dispose.mock.calls).toEqual([[former[1]]]);
  });

  test("cloneFrom completes before the error of an observer or a disposer propagates", () => {
    const { world, container, source, clones, cloner, holds } = setUpCloning();
    world.onAdd(container, boom);
    world.onRemove(container, boom);
    expectBoom(() => container.cloneFrom(source, cloner, (e) => world.destroy(e) && boom()));
    holds(clones);
    expect(world.size).toBe(8);
  });

  test("cloneFrom checks its arguments before it clones", () => {
    const { container, source, former, holds } = setUpCloning();
    expectError(() => container.cloneFrom(container, boom, boom), "INVALID_ARGUMENT", "itself");
    expectError(() => container.cloneFrom([1], boom, boom), "INVALID_ARGUMENT", "a container");
    expectError(() => container.cloneFrom(source, 1, boom), "INVALID_ARGUMENT", "cloner");
    expectError(() => container.cloneFrom(source, boom), "INVALID_ARGUMENT", "disposer");
    holds(former);
  });
});
