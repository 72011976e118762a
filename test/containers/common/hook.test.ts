import { Hook, List, not } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";

test("a hook with no containers links nothing", () => {
  const world = checkedWorld();
  const [hook, e] = [new Hook(world, "state"), world.spawn()];
  expect([hook.containerOf(e), hook.isLinked(e), hook.unlink(e)]).toEqual([
    undefined,
    false,
    false,
  ]);
});

test("of two containers on one hook in a spawn, the later takes the entity", () => {
  const world = checkedWorld();
  const hook = new Hook(world, "state");
  const [awake, asleep] = ["awake", "asleep"].map((tag) => new List(world, tag, { hook }));
  expect(hook.containerOf(world.spawn(world.prefab(awake), asleep))).toBe(asleep);
  expect(awake.size).toBe(0);
});

test("300 containers can share a hook", () => {
  const world = checkedWorld();
  const [hook, e] = [new Hook(world, "state"), world.spawn()];
  const lists = Array.from({ length: 300 }, (_, i) => new List(world, `list ${i}`, { hook }));
  for (const list of lists) list.insert(e);
  expect(lists.filter((list) => list.has(e)).map((list) => list.tag)).toEqual(["list 299"]);
});

test("an observer that diverts a moving entity into a safe container still hears of it later", () => {
  const world = checkedWorld();
  const hook = new Hook(world, "state");
  const [home, away] = ["home", "away"].map((tag) => new List(world, tag, { hook }));
  const vault = new List(world, "vault", { hook, mode: "safe" });
  const notAway = not(away);
  const e = world.spawn(home);
  const calls = [];
  world.onRemove(notAway, () => {
    calls.push("leaving");
    if (calls.length === 1 && home.erase(e)) vault.insert(e);
  });
  expectError(() => away.insert(e), "ALREADY_LINKED", '"vault"');
  vault.erase(e);
  away.insert(e);
  expect(calls).toEqual(["leaving", "leaving"]);
});

test("a bad mode, an unknown option and a name in use are refused", () => {
  const world = checkedWorld();
  world.component("Taken");
  expectError(() => new Hook(world, "a", { mode: "auto" }), "INVALID_ARGUMENT", '"auto-unlink"');
  expectError(() => new Hook(world, "a", { moed: "safe" }), "INVALID_ARGUMENT", '"moed"');
  expectError(() => new Hook(world, "Taken"), "DUPLICATE_NAME", '"Taken"');
  expect(new Hook(world, "a").mode).toBe("auto-unlink");
});
