// @vitest-environment happy-dom
import { bool, checksum, entity, enumeration, f32, f64, fixedArray, Graph } from "hookwork";
import { HashSet, i64, i8, List, object, RedBlackTree, Relation, restore } from "hookwork";
import { snapshot, str, u64, u8, World } from "hookwork";
import { expect, test } from "vitest";
import { dataFor, defineData, KINDS } from "../../../support/kinds.js";
import { mount, press } from "../page.js";

function inspect(world: World, text?: string) {
  const page = mount(world);
  page.click("Entities");
  if (text !== undefined) page.enter("Find entities", text);
  return page;
}

function scene() {
  const world = new World();
  const Unit = world.component("Unit", { name: str, hp: u8, mood: enumeration(["calm", "wild"]) });
  const [active, inactive] = [new List(world, "active"), new List(world, "inactive")];
  const byHp = new RedBlackTree(world, "byHp", { key: Unit.hp });
  const byName = new HashSet(world, "byName", { key: Unit.name, unique: true });
  world.spawn([Unit, { name: "Red Orc", hp: 30 }], active, byHp, byName);
  world.spawn([Unit, { name: "Elf", hp: 10, mood: "wild" }], active, byHp, byName);
  world.spawn([Unit, { name: "orc 4", hp: 20 }], inactive, byHp, byName);
  world.spawn();
  return { world, Unit, byHp };
}

const links = (page, label) =>
  [...page.labelled(label).querySelectorAll("button")].map((link) => link.textContent);

test.each([
  ["", [1, 2, 3, 4]],
  ["#2", [2]],
  ["4", [4, 3]],
  ["99", []],
  [String(2 ** 24 + 3), [3]],
  [String(2 * 2 ** 24 + 3), []],
  ["9".repeat(30), []],
  ["unit", [1, 2, 3]],
  ["active", [1, 2]],
  ["activ", [1, 2, 3]],
  ["ORC", [1, 3]],
  ["orc active", [1]],
  ["wild", [2]],
  ["hp < 20", [2]],
  ["Unit.hp>=20", [1, 3]],
  ["mood=calm", [1, 3]],
  ["hp<soon", []],
  ["(.*", []],
])("a search for %j finds %j", (text, found) => {
  const page = inspect(scene().world);
  page.type("Find entities", text);
  expect(page.texts(".result b")).toEqual(found.map((e) => `#${e}`));
});

class Money {
  constructor(readonly coins = 1) {}
}
const money = object(() => new Money(), {
  encode: ({ coins }) => coins,
  decode: (coins) => new Money(coins as number),
});

test.each([
  ["i8", i8, "0", "-128", -128, ["128", "1.5", "", "one"]],
  ["f32", f32(0.1), "0.1", "-2.5e3", -2500, ["1e39", "1,5", " "]],
  ["f64", f64(0.1), "0.1", "-Infinity", -Infinity, ["1e999"]],
  ["i64", i64, "0", "-9007199254740993", -9007199254740993n, ["1.5", String(2n ** 63n)]],
  ["u64", u64, "0", "0xffn", 255n, ["-1"]],
  ["str", str("a\nb"), "a\nb", " <b> ", " <b> ", []],
  ["entity", entity, "none", "#1", 1, ["2", "-1", "me"]],
  ["array", fixedArray(u8, 2), "0, 0", "[1, 2]", [1, 2], ["1", "1, 256", "1,"]],
  ["array of bool", fixedArray(bool, 2), "false, false", "true, 0", [true, false], ["yes, no"]],
  ["plain object", object(() => ({ a: [1] })), '{"a":[1]}', '{"a":[]}', { a: [] }, ["{a}"]],
  ["object with a codec", money, "1", "7", new Money(7), ["seven"]],
])(
  "a field of type %s is shown, refuses bad text and takes good",
  (_, type, text, good, value, bad) => {
    const world = new World();
    const Data = world.component("Data", { value: type });
    const before = world.get(world.spawn(Data), Data);
    const page = inspect(world, "1");
    expect(page.labelled("Data.value").value).toBe(text);
    for (const refused of bad) {
      page.enter("Data.value", refused);
      page.labelled("Data.value").blur();
      page.frames();
      expect(page.texts(".error")).toEqual([expect.stringContaining("Data.value")]);
      expect(page.labelled("Data.value").value).toBe(refused);
      expect(world.get(1, Data)).toEqual(before);
    }
    page.enter("Data.value", good);
    expect(world.get(1, Data).value).toStrictEqual(value);
    expect(page.texts(".error")).toEqual([]);
  },
);

test("a bool is a checkbox, and an enumeration a menu", () => {
  const world = new World();
  const Data = world.component("Data", { on: bool, ["__proto__"]: enumeration(["a", " b "]) });
  world.spawn(Data);
  const page = inspect(world, "1");
  page.labelled("Data.on").click();
  page.type("Data.__proto__", " b ").dispatchEvent(new Event("change"));
  expect(Object.values(world.get(1, Data))).toEqual([true, " b "]);
});

test("an object that JSON would damage is summarised and read-only, and no getter is called", () => {
  const world = new World();
  const Data = world.component("Data", { value: object<unknown>(() => null) });
  const loop: { self?: unknown } = {};
  loop.self = loop;
  const trap = Object.defineProperty({}, "x", { enumerable: true, get: expect.unreachable });
  world.spawn(Data);
  const page = inspect(world, "1");
  const values = [loop, trap, new Money(), new Map([[1, 2]]), Array(1e6).fill(0), { n: NaN }];
  const seen = values.map((value) => {
    world.set(1, Data, { value });
    page.frames();
    expect(page.labelled("Data.value").hasAttribute("readonly")).toBe(true);
    return page.labelled("Data.value").value;
  });
  expect(seen).toEqual([
    "Object { self: Object }",
    "Object { x: … }",
    "Money { coins: 1 }",
    "Map(1)",
    "Array(1000000)",
    "Object { n: NaN }",
  ]);
});

test("an edit re-keys containers, and one that a container refuses changes nothing", () => {
  const { world, Unit, byHp } = scene();
  const page = inspect(world, "1");
  page.enter("Unit.hp", "15");
  expect([...byHp]).toEqual([2, 1, 3]);
  expect(links(page, "byHp: next")).toEqual(["#3"]);
  page.enter("Unit.name", "Elf");
  expect(page.texts(".error")[0]).toContain("byName");
  expect(Unit.name[1]).toBe("Red Orc");
  press(page.labelled("Unit.name"), "Escape");
  expect(page.labelled("Unit.name").value).toBe("Red Orc");
  expect(page.texts(".error")).toEqual([]);
  world.check();
});

test("fields follow the world, but for the one that is being edited", () => {
  const { world, Unit } = scene();
  const page = inspect(world, "1");
  page.type("Unit.name", "Half a na");
  world.set(1, Unit, { name: "Changed", hp: 7 });
  page.frames();
  expect(page.labelled("Unit.name").value).toBe("Half a na");
  expect(page.labelled("Unit.hp").value).toBe("7");
});

test.each([false, true])(
  "a field left as it was found follows again (refused: %s)",
  (isRefused) => {
    const { world, Unit } = scene();
    const page = inspect(world, "1");
    if (isRefused) page.enter("Unit.hp", "300");
    world.set(1, Unit, { hp: 7 });
    // A browser sends no change event, since the text is what it was.
    page.type("Unit.hp", "30").blur();
    page.frames();
    expect(page.labelled("Unit.hp").value).toBe("7");
    expect(page.texts(".error")).toEqual([]);
  },
);

test("in: finds only the members of a container, and goes with other words", () => {
  const { world, Unit } = scene();
  world.set(3, Unit, { name: "active" });
  const page = inspect(world);
  const find = (text) => (page.type("Find entities", text), page.texts(".result b"));
  expect(find("active")).toEqual(["#1", "#2", "#3"]);
  expect(find("IN:Active")).toEqual(["#1", "#2"]);
  expect(find("in:active hp<20")).toEqual(["#2"]);
  expect(find("in:Unit")).toEqual([]);
});

test("a reused number is not shown, edited or stepped to as the entity that had it", () => {
  const { world, Unit } = scene();
  const page = inspect(world, "1");
  const saved = snapshot(world);
  const field = page.type("Unit.hp", "99");
  world.destroy(1);
  expect(world.spawn([Unit, { name: "Newcomer", hp: 5 }])).toBe(1);
  press(field, "Enter");
  expect(Unit.hp[1]).toBe(5);
  expect(page.texts(".hint")[0]).toContain("Another entity now has its number");
  expect(page.labelled("Unit.name").value).toBe("Red Orc");
  expect(field.value).toBe("30");

  restore(world, saved);
  page.frames();
  expect(page.texts(".error")).toEqual([]);
  expect(page.texts(".hint")).toEqual([]);
  world.destroy(2);
  world.spawn(Unit);
  page.labelled("active: next").querySelector("button")!.click();
  expect(page.texts(".hint")[0]).toContain("Destroyed");
  expect(page.shown(".field, .place")).toEqual([]);
});

test("one button steps through a container in its order, and Back retraces the steps", () => {
  const page = inspect(scene().world, "2");
  const next = page.labelled("byHp: next").querySelector("button")!;
  const trail = [() => next.click(), () => next.click(), () => page.click("Back")];
  const titles = trail.map((move) => (move(), page.texts("h2")[0]));
  expect(titles).toEqual(["Entity #3", "Entity #1", "Entity #3"]);
});

test("relations, graphs and entity fields are shown from both ends", () => {
  const world = new World();
  const Aim = world.component("Aim", { at: entity });
  const childOf = new Relation(world, "childOf", { transient: true });
  const likes = new Graph(world, "likes", { fields: { weight: f32 } });
  world.spawnMany(20, world.prefab());
  childOf.link(2, 1);
  for (let e = 3; e <= 20; e++) childOf.link(e, 2);
  likes.link(2, 4, { weight: 0.1 });
  likes.link(5, 2);
  world.add(6, Aim, { at: 2 });
  const page = inspect(world, "2");
  expect(links(page, "childOf: target")).toEqual(["#1"]);
  expect(page.labelled("childOf: members").textContent).toMatch(/#3#4.*#14and 6 more$/);
  expect(page.labelled("likes: edges to").textContent).toContain("#4weight 0.1");
  expect(links(page, "likes: edges from")).toEqual(["#5"]);
  expect(links(page, "Aim.at: pointed at by")).toEqual(["#6"]);
});

test.each(KINDS)("in a $name it shows the true neighbours, and looking changes nothing", (kind) => {
  const world = new World();
  const Data = defineData(world);
  const container = kind.create(world, "it", Data, {});
  for (const x of [5, 3, 8, 1, 9]) world.spawn([Data, dataFor(x)], container);
  const order = [...container];
  const before = checksum(world);
  const page = inspect(world, String(order[2]));
  expect(links(page, "it: previous")).toEqual([`#${order[1]}`]);
  expect(links(page, "it: next")).toEqual([`#${order[3]}`]);
  expect(checksum(world)).toBe(before);
});

test.each([
  ["speed=nan", [2]],
  ["speed<5", [1]],
])("a search for %j finds %j, where the second speed is NaN", (text, found) => {
  const world = new World();
  const Body = world.component("Body", { speed: f32 });
  for (const speed of [1, NaN]) world.spawn([Body, { speed }]);
  const page = inspect(world);
  page.type("Find entities", text);
  expect(page.texts(".result b")).toEqual(found.map((e) => `#${e}`));
});
