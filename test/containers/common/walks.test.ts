import { describe, expect, test } from "vitest";
import { visited } from "../../support/collections.js";
import { describeEachKind } from "../../support/kinds.js";
import { loopOver, testSafeWalk } from "../../support/walk-suite.js";

const WALKS = [
  ["each", true, (c, visit) => c.each(visit)],
  ["for...of", true, loopOver],
  ["for...of from a cursor", true, (c, visit) => loopOver(c.iteratorTo(c.first()), visit)],
  ["clearAndDispose", false, (c, visit) => c.clearAndDispose(visit)],
  ["removeAndDisposeIf", false, (c, visit) => c.removeAndDisposeIf(() => true, visit)],
] as const;

describeEachKind((setUp, kind) => {
  describe.each(WALKS)("%s", (_, canStop, walk) => {
    function setUpWalk() {
      const scene = setUp();
      const { container, fill, spawn } = scene;
      return {
        ...scene,
        members: fill(6),
        walk: (visit) => walk(container, visit),
        spawnMember: () => spawn(container),
        leave: (e) => container.erase(e),
        join: (e) => container.insert(e),
      };
    }

    testSafeWalk(setUpWalk, { canStop });

    if (kind.moveLast)
      test("visits no member after it has moved", () => {
        const { members, walk, moveLast } = setUpWalk();
        const [a, b, c, d, e, f] = members;
        expect(visited(walk, (_, i) => i === 0 && [a, b, e].forEach(moveLast))).toEqual([
          a,
          c,
          d,
          f,
        ]);
      });
  });

  test("each passes its last argument on", () => {
    const { container, fill } = setUp();
    const members = fill(3);
    const out = [];
    container.each((e, list) => list.push(e), out);
    expect(out).toEqual(members);
  });

  test("a walk inside another sees what the outer one linked", () => {
    const { container, fill, spawn, inOrder } = setUp();
    const [a] = fill(1);
    let b, inner;
    container.each(() => {
      b = spawn(container);
      inner = [...container];
    });
    expect(inner).toEqual(inOrder([a, b]));
  });

  test("inserting a member again does not hide it from a walk", () => {
    const { container, fill } = setUp();
    const members = fill(3);
    const reinsert = () => container.insert(members[2]);
    expect(visited((visit) => container.each(visit), reinsert)).toEqual(members);
  });

  test("two open iterators are independent, and may end in either order", () => {
    const { container, fill } = setUp();
    const [a, b, c] = fill(3);
    const [first, second] = [container[Symbol.iterator](), container[Symbol.iterator]()];
    expect([first.next().value, first.next().value, second.next().value]).toEqual([a, b, a]);
    expect([...first]).toEqual([c]);
    container.erase(b);
    expect([...second]).toEqual([c]);
  });
});
