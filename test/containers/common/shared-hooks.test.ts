import { anyOf, Hook } from "hookwork";
import { describe, expect, test } from "vitest";
import { without } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { describeEachKind, KINDS } from "../../support/kinds.js";
import { watch } from "../../support/worlds.js";

describeEachKind((setUp, kind) => {
  test("has a hook of its own, named by its tag", () => {
    const { container, fill, spawn, holds } = setUp();
    const { hook } = container;
    const [a, b] = fill(2);
    expect([container.tag, hook.tag, hook.mode]).toEqual(["subject", "subject", "auto-unlink"]);
    expect(hook.containerOf(a)).toBe(container);
    expect(hook.containerOf(spawn())).toBeUndefined();
    expect([hook.unlink(a), hook.unlink(a)]).toEqual([true, false]);
    holds([b]);
  });

  test("shares its members freely with a container on another hook", () => {
    const { container, create, spawn, holds } = setUp();
    const other = create("other");
    const e = spawn(container, other);
    holds([e]);
    container.erase(e);
    holds([e], other);
  });

  describe.each(KINDS)("on one hook with a $name", (otherKind) => {
    function setUpPair(mode?: "safe") {
      const scene = setUp();
      const hook = new Hook(scene.world, "state", { mode });
      const [home, away] = [
        scene.create("home", { hook }),
        scene.create("away", { hook }, otherKind),
      ];
      return { ...scene, hook, home, away };
    }

    test("an insert into the other moves the entity, there and back", () => {
      const { hook, home, away, fill, inOrder, holds } = setUpPair();
      const members = fill(7, home);
      for (const e of members.slice(2, 5)) away.insert(e);
      holds(members.toSpliced(2, 3), home);
      expect(new Set(away)).toEqual(new Set(members.slice(2, 5)));
      expect(hook.containerOf(members[3])).toBe(away);
      home.insert(members[3]);
      holds(inOrder([...members.toSpliced(2, 3), members[3]]), home);
      expect(away.size).toBe(2);
    });

    test("observers hear of a move as one change", () => {
      const { world, home, away, spawn } = setUpPair();
      const e = spawn(home);
      const events = [home, away, anyOf(home, away)].map((term) => watch(world, term));
      away.insert(e);
      expect(events).toEqual([["-1"], ["+1"], []]);
    });

    test("erase ignores the other's member, and the hook unlinks it", () => {
      const { hook, home, away, spawn, holds } = setUpPair();
      const e = spawn(away);
      expect(home.erase(e)).toBe(false);
      holds([e], away);
      expect(hook.unlink(e)).toBe(true);
      holds([], away);
    });

    test("safe mode refuses the move", () => {
      const { home, away, spawn, holds } = setUpPair("safe");
      const e = spawn(home);
      expectError(() => away.insert(e), "ALREADY_LINKED", '"home"');
      holds([e], home);
      holds([], away);
    });

    test("a walk goes on when its members move to the other", () => {
      const { home, away, fill } = setUpPair();
      const members = fill(6, home);
      const seen = [];
      for (const e of home) {
        seen.push(e);
        away.insert(e);
        away.insert(members[1]);
      }
      expect(seen).toEqual(without(members, members[1]));
    });
  });

  test("lends its own hook to a later container, and keeps its members", () => {
    const { container, create, fill, holds } = setUp();
    const [a, b] = fill(2);
    const late = create("late", { hook: container.hook });
    late.insert(a);
    holds([b]);
    expect(container.hook.containerOf(b)).toBe(container);
  });

  if (kind.isKeyed)
    test("an entity that it refuses stays where it was on the hook", () => {
      const { world, container, create, holds } = setUp();
      const list = create("list", { hook: container.hook }, KINDS[0]);
      const bare = world.spawn(list);
      expectError(() => container.insert(bare), "MISSING_COMPONENT");
      holds([bare], list);
    });
});
