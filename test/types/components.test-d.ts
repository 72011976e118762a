import { bool, f32, f64, i16, i32, i8, List, not, Relation, str, u16, u32 } from "hookwork";
import type { Entity, Handle } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Frozen, Position, Unit, world } from "./game.js";

test("each field type gives its own kind of column", () => {
  const All = world.component("All", { i8, i16, u16, i32, u32, f64 });
  expectTypeOf(All.i8).toEqualTypeOf<Int8Array>();
  expectTypeOf(All.i16).toEqualTypeOf<Int16Array>();
  expectTypeOf(All.u16).toEqualTypeOf<Uint16Array>();
  expectTypeOf(All.i32).toEqualTypeOf<Int32Array>();
  expectTypeOf(All.u32).toEqualTypeOf<Uint32Array>();
  expectTypeOf(All.f64).toEqualTypeOf<Float64Array>();
  expectTypeOf(Position.y).toEqualTypeOf<Float32Array>();
  expectTypeOf(Unit.level).toEqualTypeOf<Uint8Array>();
  expectTypeOf(Unit.isHero).toEqualTypeOf<Uint8Array>();
  expectTypeOf(Unit.name).toEqualTypeOf<string[]>();
  expectTypeOf(Unit.items).toEqualTypeOf<Set<string>[]>();
});

test("a component's only string keys are its columns, which cannot be replaced", () => {
  expectTypeOf<keyof typeof Position & string>().toEqualTypeOf<"x" | "y">();
  expectTypeOf<keyof typeof Frozen & string>().toBeNever();
  // @ts-expect-error columns never move
  Position.x = new Float32Array(1);
});

test("an entity column is read directly, and written only with set", () => {
  expectTypeOf(Unit.enemy[1]).toEqualTypeOf<Entity>();
  world.set(1, Unit, { enemy: 2 });
  // @ts-expect-error read-only
  Unit.enemy[1] = 2;
  // @ts-expect-error read-only
  Unit.enemy.fill(0);
});

test("get returns every field as a plain value", () => {
  expectTypeOf(world.get(1, Unit)).toEqualTypeOf<{
    level: number;
    isHero: boolean;
    name: string;
    enemy: Entity;
    items: Set<string>;
  }>();
});

test("a schema takes field types, with defaults of their own type", () => {
  world.component("Good", { x: f32(1), on: bool(true), name: str("a") });
  // @ts-expect-error not a field type
  world.component("Bad", { x: 0 });
  // @ts-expect-error not a number
  f32("1");
});

test("a misspelt field does not compile", () => {
  // @ts-expect-error no field z
  world.spawn(Frozen, [Position, { z: 1 }]);
  // @ts-expect-error no field z, even beside a real one
  world.spawn([Position, { x: 1, z: 1 }]);
  // @ts-expect-error no field z
  world.prefab([Position, { x: 1, z: 1 }]);
  // @ts-expect-error no field z
  world.add(1, Position, { x: 1, z: 1 });
  // @ts-expect-error no field z
  world.set(1, Position, { x: 1, z: 1 });
});

test("values are checked against their own component", () => {
  world.spawn([Position, { x: 1 }], [Unit, { name: "a", isHero: true }], Frozen);
  // @ts-expect-error a field of the other part
  world.spawn([Position, { name: "a" }], [Unit, { name: "a" }]);
  // @ts-expect-error not a number
  world.prefab([Position, { x: "1" }]);
  // @ts-expect-error not a set of strings
  world.set(1, Unit, { items: new Set([1]) });
  // @ts-expect-error a tag has no fields
  world.add(1, Frozen, { x: 1 });
  // @ts-expect-error a tag has no fields
  world.spawn([Frozen, { x: 1 }]);
});

test("a part is a component, a container or a prefab, and a term is not a prefab", () => {
  const [list, holds, prefab] = [new List(world, "l"), new Relation(world, "r"), world.prefab()];
  expectTypeOf(world.spawn(Position, list, prefab)).toEqualTypeOf<Entity>();
  world.query(Position, list, holds, not(Frozen));
  // @ts-expect-error a relation needs a target
  world.spawn(holds);
  // @ts-expect-error not a part
  world.spawn(not(Frozen));
  // @ts-expect-error not a term
  world.query(prefab);
  // @ts-expect-error not a component
  world.add(1, list);
  // @ts-expect-error not a prefab
  world.spawnMany(1, Position);
});

test("only world.handle makes a Handle", () => {
  expectTypeOf(world.handle(1)).toEqualTypeOf<Handle>();
  expectTypeOf(world.resolve(world.handle(1))).toEqualTypeOf<Entity>();
  // @ts-expect-error an entity is not a handle
  world.resolve(world.spawn());
});

test("not takes several terms, and so is no callback for map", () => {
  world.query(not(Position, Frozen), not(...[Unit, Frozen]));
  // @ts-expect-error map would pass an index as the second term
  [Position, Frozen].map(not);
});
