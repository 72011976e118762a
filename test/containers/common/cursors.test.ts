import { NONE } from "hookwork";
import { expect, test } from "vitest";
import { expectBoom, expectError, boom } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";

describeEachKind((setUp, kind) => {
  function setUpCursor() {
    const scene = setUp();
    const [a, b, c, d] = scene.fill(4);
    return { ...scene, a, b, c, d, cursor: scene.container.iteratorTo(b) };
  }

  test("starts at its entity, and moves both ways", () => {
    const { cursor, a, b, c } = setUpCursor();
    expect([cursor.entity, cursor.next(), cursor.entity]).toEqual([b, c, c]);
    expect([cursor.prev(), cursor.prev(), cursor.entity]).toEqual([b, a, a]);
  });

  test("stays past an end, and comes back from it", () => {
    const { cursor, a, c, d } = setUpCursor();
    expect([cursor.prev(), cursor.prev(), cursor.prev(), cursor.next()]).toEqual([a, 0, 0, a]);
    cursor.next();
    expect([cursor.next(), cursor.next(), cursor.next(), cursor.next()]).toEqual([c, d, 0, 0]);
    expect([[...cursor], cursor.prev()]).toEqual([[], d]);
  });

  test("iterates from its entity to the end, without moving", () => {
    const { cursor, b, c, d } = setUpCursor();
    expect([[...cursor], cursor.entity]).toEqual([[b, c, d], b]);
  });

  test("erase moves on to the next member, and has nothing to erase past the end", () => {
    const { cursor, a, c, d, holds } = setUpCursor();
    expect([cursor.erase(), cursor.erase(), cursor.erase()]).toEqual([c, d, NONE]);
    expectError(() => cursor.erase(), "NOT_A_MEMBER", '"subject"', "past an end");
    expect(cursor.prev()).toBe(a);
    holds([a]);
  });

  test("erase passes over a successor that an observer destroys", () => {
    const { world, container, cursor, c, d } = setUpCursor();
    world.onRemove(container, () => world.destroy(c));
    expect(cursor.erase()).toBe(d);
  });

  test("erase moves on even when an observer throws", () => {
    const { world, container, cursor, a, c, d, holds } = setUpCursor();
    world.onRemove(container, boom);
    expectBoom(() => cursor.erase());
    expect(cursor.entity).toBe(c);
    holds([a, c, d]);
  });

  test("outlasts steps and the loss of its neighbours", () => {
    const { world, cursor, a, b, c, d } = setUpCursor();
    world.destroy(a);
    world.destroy(c);
    world.step(1);
    expect([cursor.entity, cursor.next()]).toEqual([b, d]);
  });

  if (kind.moveLast)
    test("stays with its entity when that moves", () => {
      const { cursor, b, d, moveLast } = setUpCursor();
      moveLast(b);
      expect([cursor.entity, cursor.prev()]).toEqual([b, d]);
    });

  test.each([
    ["was erased", ({ container, b }) => container.erase(b)],
    ["was destroyed", ({ world, b }) => world.destroy(b)],
    ["went through another cursor", ({ container, b }) => container.iteratorTo(b).erase()],
    ["left and came back", ({ container, b }) => container.erase(b) && container.insert(b)],
    [
      "gave its number away",
      ({ world, container, spawn, b }) => world.destroy(b) && spawn(container),
    ],
    ["went with the whole world", ({ world }) => world.clear()],
  ])("throws on any use once its entity %s", (_, leave) => {
    const scene = setUpCursor();
    const { cursor, b } = scene;
    leave(scene);
    for (const method of ["next", "prev", "erase", Symbol.iterator]) {
      expectError(() => cursor[method](), "STALE_CURSOR", `Entity ${b}`, '"subject"');
    }
    expectError(() => cursor.entity, "STALE_CURSOR", "iteratorTo");
  });
});
