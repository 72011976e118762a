import { anyOf, Hook, not } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";
import { watch } from "../../support/worlds.js";

describeEachKind((setUp, kind) => {
  function setUpWhere() {
    const scene = setUp();
    const [Awake, Frozen] = ["Awake", "Frozen"].map((name) => scene.world.component(name));
    const auto = scene.create("auto", { where: [Awake, not(Frozen)] });
    return { ...scene, Awake, Frozen, auto };
  }

  test("takes in an entity that starts to match, and erases one that stops", () => {
    const { world, auto, Awake, Frozen, spawn, inOrder, holds } = setUpWhere();
    const [a, b, c] = [spawn(Awake), spawn(), spawn(Awake, Frozen)];
    holds([a], auto);
    world.remove(c, Frozen);
    world.add(b, Awake);
    holds(inOrder([a, c, b]), auto);
    world.add(a, Frozen);
    world.remove(b, Awake);
    holds([c], auto);
    world.destroy(c);
    holds([], auto);
  });

  test("starts with the entities that match when it is defined", () => {
    const { create, Awake, spawn, inOrder, holds } = setUpWhere();
    const [a, , c, d] = [spawn(Awake), spawn(), spawn(Awake), spawn(Awake)];
    holds(inOrder([a, c, d]), create("late", { where: [Awake] }));
  });

  test("an erased member stays out until it is inserted, or matches anew", () => {
    const { world, auto, Awake, Frozen, data, spawn, holds } = setUpWhere();
    const e = spawn(Awake);
    auto.erase(e);
    world.add(e, Awake);
    world.set(e, ...data());
    holds([], auto);
    auto.insert(e);
    holds([e], auto);
    auto.erase(e);
    world.add(e, Frozen);
    world.remove(e, Frozen);
    holds([e], auto);
  });

  test("an erased member stays out through a change that leaves it matching", () => {
    const { world, create, Awake, Frozen, spawn, holds } = setUpWhere();
    const either = create("either", { where: [anyOf(Awake, Frozen)] });
    const e = spawn(Awake);
    either.erase(e);
    world.add(e, Frozen);
    holds([], either);
  });

  test("refuses an entity that does not match", () => {
    const { world, auto, spawn, holds } = setUpWhere();
    const e = spawn();
    expectError(() => auto.insert(e), "WHERE_MISMATCH", `Entity ${e}`, '"auto"');
    expectError(() => spawn(auto), "WHERE_MISMATCH", '"auto"');
    expect(world.size).toBe(1);
    holds([], auto);
  });

  test("may be named in the spawn of an entity that matches", () => {
    const { auto, Awake, spawn, holds } = setUpWhere();
    holds([spawn(auto, Awake)], auto);
  });

  test("follows other containers, through a chain of them", () => {
    const { world, container, create, spawn, holds } = setUp();
    const outside = create("outside", { where: [not(container)] });
    const inside = create("inside", { where: [not(outside)] });
    const events = watch(world, inside);
    const e = spawn();
    holds([e], outside);
    container.insert(e);
    holds([], outside);
    holds([e], inside);
    container.erase(e);
    holds([], inside);
    expect(events).toEqual(["+1", "-1"]);
  });

  test("holds the entity already in onAdd, and still in onRemove", () => {
    const { world, auto, Awake, spawn } = setUpWhere();
    const answers = [];
    world.onAdd(Awake, (e) => answers.push(auto.has(e)));
    world.onRemove(Awake, (e) => answers.push(auto.has(e)));
    world.remove(spawn(Awake), Awake);
    expect(answers).toEqual([true, true]);
  });

  test("with no terms, takes in every entity that it can hold", () => {
    const { world, create, data, inOrder, holds } = setUp();
    const all = create("all", { where: [] });
    const [a, bare] = [world.spawn(data()), world.spawn()];
    holds(kind.isKeyed ? [a] : [a, bare], all);
    world.add(bare, ...data());
    holds(inOrder([a, bare]), all);
  });

  test("is refused with a shared hook and in safe mode, and the tag stays free", () => {
    const { world, create, auto, Awake } = setUpWhere();
    const [where, hook] = [[Awake], new Hook(world, "state")];
    expectError(() => create("x", { where, hook }), "INVALID_ARGUMENT", "shared hook");
    expectError(() => create("x", { hook: auto.hook }), "INVALID_ARGUMENT", "shared hook");
    expectError(() => create("x", { where, mode: "safe" }), "INVALID_ARGUMENT", "safe mode");
    expect(create("x", { where }).tag).toBe("x");
  });
});
