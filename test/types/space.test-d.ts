import { SpatialHash, SpatialHash3D, type Entity } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { Position, Unit, world } from "./game.js";

const { x, y } = Position;
const plane = new SpatialHash(world, "plane", { position: [x, y], radius: x, cellSize: 8 });
const space = new SpatialHash3D(world, "space", { position: [x, y, y], cellSize: 8 });

test("the last argument of a ray's walk gives the callback's second its type", () => {
  const visit = (_: Entity, damage: number): number => damage;
  plane.eachOnRay(0, 0, 1, 0, {}, visit, 5);
  space.eachOnRay(0, 0, 0, 1, 0, 0, {}, (_, arg) => expectTypeOf(arg).toBeString(), "beam");
  // @ts-expect-error the callback needs its argument
  plane.eachOnRay(0, 0, 1, 0, {}, visit);
});

test("the dimensions cannot be mixed up", () => {
  // @ts-expect-error a position in space is three columns
  new SpatialHash3D(world, "a", { position: [x, y], cellSize: 1 });
  // @ts-expect-error a ray in space has a z
  space.raycast(0, 0, 1, 0);
  // @ts-expect-error a radius is a column of numbers
  new SpatialHash(world, "a", { position: [x, y], radius: Unit.name, cellSize: 1 });
});
