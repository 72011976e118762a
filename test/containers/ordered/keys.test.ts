import { entity, List, NONE, Treap } from "hookwork";
import { describe, expect, test, vi } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { setUp } from "./treap-scene.js";

test("find and the bounds give the first of equal keys, or NONE", () => {
  const { treap, queue } = setUp();
  queue("key", [20, 10, 20, 30]);
  const lookUp = (method) => [5, 10, 20, 25, 30, 35].map((key) => treap[method](key));
  expect(lookUp("find")).toEqual([NONE, 2, 1, NONE, 4, NONE]);
  expect(lookUp("lowerBound")).toEqual([2, 2, 1, 4, 4, NONE]);
  expect(lookUp("upperBound")).toEqual([2, 1, 4, 4, NONE, NONE]);
});

test("with no key, the key is the entity's number", () => {
  const { treap, queue } = setUp(() => ({ key: undefined }));
  queue("key", [3, 2, 1]);
  expect([treap.find(2), treap.lowerBound(2.5), treap.find(4)]).toEqual([2, 3, NONE]);
});

test("a look-up is rounded for an f32 key, and only for that", () => {
  const [single, double] = [setUp((Job) => ({ key: Job.small })), setUp()];
  single.queue("small", [0.1]);
  double.queue("key", [0.1]);
  expect([single.treap.find(0.1), single.treap.topInRange(0.1, 0.1)]).toEqual([1, 1]);
  expect([double.treap.find(0.1), double.treap.find(Math.fround(0.1))]).toEqual([1, NONE]);
});

test("strings go by code unit", () => {
  const { treap, queue } = setUp((Job) => ({ key: Job.name }));
  queue("name", ["b", "a", "B", "", "10", "9"]);
  expectMembers(treap, [4, 5, 6, 3, 2, 1]);
});

test("compare orders a column, infinities included", () => {
  const { treap, queue } = setUp(() => ({ compare: (a, b) => b - a }));
  queue("key", [1, Infinity, 3, Infinity]);
  expectMembers(treap, [2, 4, 3, 1]);
});

test("searches see the copies until update re-keys one member, or sync all", () => {
  const { Job, treap, queue } = setUp();
  queue("key", [1, 2]);
  Job.key.set([7, 8], 1);
  const found = () => [1, 2, 7, 8].map((key) => treap.find(key));
  expect(found()).toEqual([1, 2, NONE, NONE]);
  treap.update(1);
  expect(found()).toEqual([NONE, 2, 1, NONE]);
  treap.sync();
  expect(found()).toEqual([NONE, NONE, 1, 2]);
});

test("a compare without a key orders the entities' numbers, and not the priorities", () => {
  const { treap, queue } = setUp(() => ({ key: undefined, compare: (a, b) => b - a }));
  queue("due", [1, 2, 3]);
  expect([treap.top(), ...treap]).toEqual([1, 3, 2, 1]);
});

test("a key function runs again when a component in reads is set, and for no other", () => {
  const key = vi.fn(() => 0);
  const { world, Job, queue } = setUp((Job) => ({ key, priority: () => 0, reads: [Job] }));
  const Other = world.component("Other", { friend: entity });
  queue("key", [0]);
  world.add(1, Other);
  key.mockClear();
  world.set(1, Other, { friend: 1 });
  world.set(1, Job, { name: "x" });
  expect(key.mock.calls).toEqual([[1]]);
});

test.each([
  ["array", [0]],
  ["typed array", new Float64Array(1)],
  ["plain object", { 0: 0 }],
])("a key function may return the same %s each time", (_, scratch) => {
  const { treap, queue } = setUp((Job) => ({
    key: (e) => Object.assign(scratch, [Job.key[e]]),
    compare: (a, b) => a[0] - b[0],
  }));
  queue("key", [2, 3, 1]);
  expect([treap.find([3]), ...treap]).toEqual([2, 3, 1, 2]);
});

describe("a unique treap", () => {
  function setUpNames(options = {}) {
    const scene = setUp((Job) => ({ key: Job.name, unique: true, ...options }));
    scene.queue("name", ["ann", "bob"]);
    return scene;
  }

  test("answers insert with the member that holds the key, and changes nothing", () => {
    const { world, Job, treap } = setUpNames();
    const waiting = new List(world, "waiting", { hook: treap.hook });
    expect(treap.insert(world.spawn([Job, { name: "bob" }], waiting))).toBe(2);
    expect([[...treap], [...waiting]]).toEqual([[1, 2], [3]]);
  });

  test("refuses a repeated key from any other call", () => {
    const { world, Job, treap, queue } = setUpNames();
    const refuses = (call) => expectError(call, "DUPLICATE_KEY", '"jobs"', '"bob"', "entity 2");
    refuses(() => queue("name", ["bob"]));
    refuses(() => world.set(1, Job, { name: "bob", due: 5 }));
    expect([world.size, Job.name[1], Job.due[1]]).toEqual([2, "ann", 0]);
    Job.name[1] = "bob";
    refuses(() => treap.update(1));
    refuses(() => treap.sync());
    expect(treap.find("ann")).toBe(1);
  });

  test("with a where, refuses the add that would repeat a key", () => {
    const { world, Job } = setUpNames({ where: [] });
    const e = world.spawn();
    expectError(() => world.add(e, Job, { name: "ann" }), "DUPLICATE_KEY");
    expect(world.has(e, Job)).toBe(false);
  });

  test("cannot be defined over entities that repeat a key, and then leaves no trace", () => {
    const { world, Job, queue } = setUpNames();
    const define = () =>
      new Treap(world, "late", { key: Job.key, priority: Job.due, unique: true, where: [] });
    expectError(define, "DUPLICATE_KEY");
    queue("name", ["cy"]);
    Job.key.set([3, 2, 1], 1);
    expectMembers(define(), [3, 2, 1]);
  });

  test("lets two members exchange keys in one sync", () => {
    const { Job, treap } = setUpNames();
    [Job.name[1], Job.name[2]] = ["bob", "ann"];
    treap.sync();
    expectMembers(treap, [2, 1]);
  });

  test("forgets the name of a destroyed entity, which can then be used again", () => {
    const { world, treap, queue } = setUpNames();
    world.destroy(1);
    expect(treap.find("ann")).toBe(NONE);
    queue("name", ["cy", "ann"]);
    expect(treap.find("ann")).toBe(3);
  });
});

describe("a bad key", () => {
  test.each(["key", "due"])(
    "NaN in %s is refused by every call, which changes nothing",
    (field) => {
      const { world, Job, treap, queue } = setUp();
      queue(field, [1, 2]);
      const refuses = (call) => expectError(call, "INVALID_KEY", '"jobs"', "NaN for entity");
      refuses(() => queue(field, [NaN]));
      refuses(() => world.set(1, Job, { [field]: NaN }));
      expect([world.size, Job[field][1]]).toEqual([2, 1]);
      Job[field].set([9, NaN], 1);
      refuses(() => treap.update(2));
      refuses(() => treap.sync());
      expect([treap.top(), ...treap]).toEqual([1, 1, 2]);
    },
  );

  test.each([
    ["NaN", { key: () => NaN }],
    ["undefined", { key: () => undefined }],
    ["an object", { key: () => ({}) }],
    ['"soon"', { priority: () => "soon" }],
  ])("%s from a function is refused", (mention, options) => {
    expectError(() => setUp(() => options).queue("key", [0]), "INVALID_KEY", mention, "entity 1");
  });

  test.each([true, undefined, NaN])("%s from a comparator is refused", (order) => {
    const { queue } = setUp(() => ({ compare: () => order }));
    expectError(() => queue("key", [1, 2]), "INVALID_KEY", `compare returned ${order}`);
  });

  test("in a look-up is refused", () => {
    const [numbers, names] = [setUp(), setUp((Job) => ({ key: Job.name }))];
    names.queue("name", ["1"]);
    expectError(() => numbers.treap.find(NaN), "INVALID_KEY", "NaN in a look-up");
    expectError(() => numbers.treap.lowerBound("1"), "INVALID_KEY", '"1"');
    expectError(() => numbers.treap.topInRange(0, NaN), "INVALID_KEY");
    expectError(() => names.treap.find(1), "INVALID_KEY", 'cannot order 1 and "1"');
  });

  test("in one container undoes a set in all of them", () => {
    const { world, Job, treap, queue } = setUp();
    const priority = (e) => (Job.key[e] === 9 ? boom() : 0);
    new Treap(world, "picky", { priority, reads: [Job], where: [] });
    queue("key", [1, 2]);
    expectBoom(() => world.set(1, Job, { key: 9, name: "new" }));
    expect([Job.key[1], Job.name[1], ...treap]).toEqual([1, "", 1, 2]);
  });
});

test.each([
  ["no priority", () => ({ priority: undefined }), "priority"],
  ["a string column as priority", (Job) => ({ priority: Job.name }), "numbers"],
  ["an array that is no column", () => ({ key: new Float32Array(9) }), "column"],
  ["a component as key", (Job) => ({ key: Job }), "column"],
  ["reads without an array", (Job) => ({ reads: Job }), "reads"],
  ["a column in reads", (Job) => ({ reads: [Job.key] }), "component"],
  ["a compare that is no function", () => ({ compare: "desc" }), "compare"],
  ["a unique that is no boolean", () => ({ unique: 1 }), "unique"],
])("%s is refused", (_, configure, mention) => {
  expectError(() => setUp(configure), "INVALID_ARGUMENT", mention);
});
