// The mistakes that a newcomer makes, and what each is answered with.
import { AvlTree, bool, enumeration, Graph, HashSet, List, load, loadJSON, NONE } from "hookwork";
import { object, Relation, Rollback, save, saveJSON, syncTest, Tasks } from "hookwork";
import { expect, test } from "vitest";
import { attempt, expectError } from "../support/errors.js";
import { checkedWorld, gameWorld } from "../support/worlds.js";

const messageOf = (call: () => unknown) => (attempt(call).error as Error).message;

test("no message repeats the whole of a long value", () => {
  const { world, Position } = gameWorld();
  const long = "a".repeat(5000);
  const Path = world.component("Path", { steps: object(() => Array(5000).fill(1)) });
  const paths = new HashSet(world, "paths", { key: Path.steps, unique: true });
  const e = world.spawn(Position, Path, paths);
  const calls = [
    ...[long, 10n ** 5000n, Symbol(long)].map((x) => () => world.set(e, Position, { x } as never)),
    () => world.set(e, Position, { [long]: 1 }),
    () => world.spawn(Path, paths),
    () => load(world, long as never),
    () => loadJSON(world, `{ "hookwork": 1, "${long}": 1 }`),
  ];
  for (const message of calls.map(messageOf)) {
    expect(message).toContain("…");
    expect(message.length).toBeLessThan(300);
  }
});

test.each([
  ["a".repeat(60), "a".repeat(60)],
  ["a".repeat(61), `${"a".repeat(60)}…`],
  [`${"a".repeat(59)}🙂`, `${"a".repeat(59)}…`],
])("a text is cut after 60 characters, and never within one (%#)", (text, shown) => {
  expectError(() => gameWorld().world.step(text as never), "INVALID_ARGUMENT", `not "${shown}".`);
});

test("load and loadJSON each name the other, for the other's data", () => {
  const world = checkedWorld();
  expectError(() => load(world, saveJSON(world) as never), "INVALID_ARGUMENT", "use loadJSON");
  expectError(() => loadJSON(world, save(world)), "NOT_A_SAVE", "use load.");
  expect(messageOf(() => load(world, null as never))).not.toContain("loadJSON");
});

test.each([
  ["an async", async () => {}],
  ["an async", async function* () {}],
  ["a generator", function* () {}],
])("%s function is refused where its work must be done on return (%#)", (kind, late) => {
  const world = checkedWorld();
  const refused = (call: () => unknown, subject: string) =>
    expectError(call, "INVALID_ARGUMENT", `is ${kind} function`, subject);
  refused(() => world.system("a", late), "as a task");
  refused(() => world.system("a", () => 0, { when: late }), "when");
  refused(() => load(world, save(world), { migrate: late }), "migrate");
  refused(() => syncTest(world, { steps: 1, dt: 1, beforeStep: late }), "beforeStep");
  refused(() => new Rollback(world, { players: 1, dt: 1, initialInput: 0, apply: late }), "apply");
  expect([world.systems, world.tick]).toEqual([[], 0]);
});

test("entity 0 is said to be NONE, and a destroyed one is not", () => {
  const { world, Position } = gameWorld();
  const list = new List(world, "list");
  for (const call of [() => world.get(list.first(), Position), () => list.insert(NONE)]) {
    expectError(call, "DEAD_ENTITY", "It is NONE", "finds nothing");
  }
  expectError(() => world.get(1, Position), "DEAD_ENTITY", "world.isAlive");
});

test("a task's function that was called is to be passed, with its arg option", () => {
  const world = checkedWorld();
  const patrol = (function* () {})() as never;
  const start = () => new Tasks(world, "a").start(NONE, patrol);
  for (const call of [start, () => new Tasks(world, "b", { scripts: { patrol } })]) {
    expectError(call, "INVALID_ARGUMENT", "without calling it", "{ arg }");
  }
});

test("a relation or a graph as a part is told to name a target", () => {
  const world = checkedWorld();
  for (const part of [new Relation(world, "holds"), new Graph(world, "owes")] as never[]) {
    expectError(() => world.spawn(part), "INVALID_ARGUMENT", "relation.to(target)");
    expectError(() => world.prefab(part), "INVALID_ARGUMENT", "relation.to(target)");
  }
  expect(messageOf(() => world.spawn({ to: 1 } as never))).not.toContain("relation.to");
});

test("a look-up by an enumeration's name, or by a boolean, is told what the column holds", () => {
  const world = checkedWorld();
  const { mood, isOn } = world.component("Agent", { mood: enumeration(["a", "b"]), isOn: bool });
  const byMood = new HashSet(world, "byMood", { key: mood });
  const byBoth = new AvlTree(world, "byBoth", { key: [isOn, mood] });
  expectError(() => byMood.find("b" as never), "INVALID_KEY", '.codes["b"]');
  expectError(() => byBoth.find([1, "b" as never]), "INVALID_KEY", '.codes["b"]');
  expectError(() => byBoth.find([true as never, 1]), "INVALID_KEY", "1 or 0");
});
