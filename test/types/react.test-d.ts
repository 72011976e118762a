import { List, not, Relation, resource, u32, type Entity } from "hookwork";
import { useComponent, useMembers, useQuery, useResource, useSize } from "hookwork/react";
import { expectTypeOf, test } from "vitest";
import { Frozen, Position, Unit, world } from "./game.js";

const line = new List(world, "line");
const childOf = new Relation(world, "childOf");

test("lists are read-only, and only a relation takes a target", () => {
  expectTypeOf(useQuery(Position, line, not(Frozen))).toEqualTypeOf<readonly Entity[]>();
  expectTypeOf(useQuery(world.query(Position))).toEqualTypeOf<readonly Entity[]>();
  expectTypeOf(useMembers(childOf, { target: 1, limit: 3 })).toEqualTypeOf<readonly Entity[]>();
  expectTypeOf(useSize(line)).toEqualTypeOf<number>();
  // @ts-expect-error a query is not a term
  useQuery(world.query(Position), Frozen);
  // @ts-expect-error a relation needs a target
  useMembers(childOf);
  // @ts-expect-error a list has no target
  useMembers(line, { target: 1 });
});

test("a component's values are inferred, read-only, and may be missing", () => {
  type Point = Readonly<{ x: number; y: number }>;
  expectTypeOf(useComponent(world.handle(1), Position)).toEqualTypeOf<Point | undefined>();
  expectTypeOf(useComponent(1, Unit, (unit) => unit.name)).toEqualTypeOf<string | undefined>();
  // @ts-expect-error a misspelt field
  useComponent(1, Unit, (unit) => unit.nane);
});

test("a resource is always there", () => {
  const match = resource(world, "Match", { score: u32 });
  expectTypeOf(useResource(match)).toEqualTypeOf<{ readonly score: number }>();
  expectTypeOf(useResource(match, ({ score }) => score > 0)).toEqualTypeOf<boolean>();
});
