import { HookworkError, List, Relation, World } from "hookwork";
import { expect, test } from "vitest";
import { attempt, expectError } from "../support/errors.js";

test("a HookworkError is an Error with its own name and a code", () => {
  const { error } = attempt(() => new World({ capacity: 0 }));
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ name: HookworkError.name, code: "INVALID_ARGUMENT" });
});

test.each([
  ["5", 'not "5"'],
  [5n, "not 5n"],
  [null, "not null"],
  [[5], "not an array"],
  [() => 5, "not a function"],
  [Symbol("five"), "not Symbol(five)"],
  [new World().component("Frozen"), 'not component "Frozen"'],
  [new World().query(), "not a query"],
  [new List(new World(), "active"), 'not List "active"'],
  [new Relation(new World(), "holds"), 'not Relation "holds"'],
  [Object.create(null), "not an object"],
])("a message describes a wrong value (%#)", (capacity, description) => {
  expectError(() => new World({ capacity }), "INVALID_ARGUMENT", description);
});

test.each(["has", "remove", "touch"])(
  "world.%s refuses a second term, and changes nothing",
  (name) => {
    const world = new World();
    const [A, B] = [world.component("A"), world.component("B")];
    const e = world.spawn(A, B);
    expectError(() => world[name](e, A, B), "INVALID_ARGUMENT", `world.${name}`, "once for each");
    expect(world.query(A, B).has(e)).toBe(true);
    // An array's methods pass an index, which is no term.
    expect(() => [A, B].map(world[name].bind(world, e))).not.toThrow();
  },
);

test("a thrown string is given whole, since it is the message", () => {
  const world = new World();
  const text = `${"The level is not as it should be. ".repeat(3)}See level7.json.`;
  world.system("load", () => {
    throw text;
  });
  expectError(() => world.step(1), "SYSTEM_FAILED", text);
});
