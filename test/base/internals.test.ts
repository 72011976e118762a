import { anyOf, f32, NONE, not, object, Relation, restore, save, snapshot, Tasks } from "hookwork";
import { defineKernels, WorkerPool } from "hookwork/threads";
import { describe, expect, test } from "vitest";
import { expectError } from "../support/errors.js";
import { checkedWorld } from "../support/worlds.js";

// What is behind these is in a private field, so a copy of one would be an empty object.

const MAKERS = {
  "a component": (world) => world.component("Data", { x: f32 }),
  "a tag": (world) => world.component("Tag"),
  "a prefab": (world) => world.prefab(),
  "a query": (world) => world.query(world.component("Tag")),
  "not(...)": (world) => not(world.component("Tag")),
  "anyOf(...)": (world) => anyOf(world.component("Tag")),
  "the term for a target": (world) => new Relation(world, "childOf").to(world.spawn()),
};

describe.each(Object.entries(MAKERS))("%s is not plain data", (_, make) => {
  test("a clone shares it", () => {
    const world = checkedWorld();
    const value = make(world);
    const Box = world.component("Box", { value: object(() => value) });
    expect(Box.value[world.clone(world.spawn(Box))]).toBe(value);
  });

  test("a task restarts with it, and cannot be saved", () => {
    const world = checkedWorld();
    const arg = { value: make(world) };
    let seen;
    function* watch(_, given) {
      for (seen = given.value; ;) yield;
    }
    const tasks = new Tasks(world, "tasks", { scripts: { watch } });
    tasks.start(NONE, watch, { rewind: "restart", arg });
    restore(world, snapshot(world));
    world.step(1);
    expect(seen).toBe(arg.value);
    expectError(() => save(world), "NOT_SAVEABLE", "arg");
  });

  test("a pool refuses to copy it", async () => {
    const world = checkedWorld();
    const options = { url: "", bindings: { nested: [make(world)] }, threads: 1 };
    const kernels = defineKernels(() => ({ visit() {} }));
    await expect(WorkerPool.create(world, kernels, options)).rejects.toThrow('"nested"');
  });
});
