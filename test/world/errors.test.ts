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
