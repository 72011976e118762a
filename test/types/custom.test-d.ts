import { CustomContainer, type Container, type Entity } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { world } from "./game.js";

test("a custom container knows the type of its structure", () => {
  const members = new Set<Entity>();
  const custom = new CustomContainer(world, "a", {
    structure: { members, link: (e) => void members.add(e), unlink: (e) => void members.delete(e) },
  });
  expectTypeOf(custom.structure.members).toEqualTypeOf<Set<Entity>>();
  expectTypeOf(custom).toExtend<Container>();
  // @ts-expect-error unlink is required
  new CustomContainer(world, "b", { structure: { link() {} } });
});
