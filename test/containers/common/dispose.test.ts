import { expect, test, vi } from "vitest";
import { visited } from "../../support/collections.js";
import { boom, expectBoom } from "../../support/errors.js";
import { describeEachKind } from "../../support/kinds.js";

describeEachKind((setUp) => {
  test("eraseAndDispose unlinks first, and disposes of members only", () => {
    const { container, fill, holds } = setUp();
    const [a, b] = fill(2);
    const dispose = vi.fn(() => holds([b]));
    expect(container.eraseAndDispose(a, dispose)).toBe(true);
    expect(container.eraseAndDispose(a, dispose)).toBe(false);
    expect(dispose.mock.calls).toEqual([[a]]);
  });

  test("removeAndDisposeIf unlinks and counts those that pass the test", () => {
    const { container, fill, holds } = setUp();
    const [a, b, c, d] = fill(4);
    const disposed = [];
    const count = container.removeAndDisposeIf(
      (e) => e === a || e === c,
      (e) => disposed.push([e, container.has(e)]),
    );
    expect([count, ...disposed]).toEqual([2, [a, false], [c, false]]);
    holds([b, d]);
  });

  test("removeAndDisposeIf does not dispose of a member that its test destroyed", () => {
    const { world, container, fill, holds } = setUp();
    fill(3);
    expect(container.removeAndDisposeIf(world.destroy, boom)).toBe(0);
    holds([]);
  });

  test("clearAndDispose unlinks each member just before its call", () => {
    const { container, fill, holds } = setUp();
    const members = fill(4);
    const clear = (dispose) => container.clearAndDispose(dispose);
    expect(visited(clear, (_, i) => holds(members.slice(i + 1)))).toEqual(members);
  });

  test("a disposer may put its entity back, and is not called for it again", () => {
    const { container, fill, holds } = setUp();
    const members = fill(4);
    const clear = (dispose) => container.clearAndDispose(dispose);
    expect(visited(clear, (e) => container.insert(e))).toEqual(members);
    holds(members);
  });

  test("a disposer that throws leaves its entity out, and the rest in", () => {
    const { container, fill, holds } = setUp();
    const [a, b, c] = fill(3);
    expectBoom(() => container.clearAndDispose((e) => e !== a && boom()));
    expect(container.has(b)).toBe(false);
    holds([c]);
  });

  test("an entity is disposed of even when an observer of its leaving throws", () => {
    const { world, container, fill, holds } = setUp();
    const [a, b] = fill(2);
    world.onRemove(container, boom);
    const dispose = vi.fn(() => JSON.parse("a second error"));
    expectBoom(() => container.clearAndDispose(dispose));
    expect(dispose.mock.calls).toEqual([[a]]);
    holds([b]);
  });

  test("an entity that an observer of its leaving destroys is not disposed of", () => {
    const { world, container, fill } = setUp();
    fill(2);
    world.onRemove(container, world.destroy);
    container.clearAndDispose(boom);
    expect(world.size).toBe(0);
  });
});
