import { deepStrictEqual } from "node:assert";
import type { Container } from "hookwork";
import { follow } from "./collections.js";

/** Expects a sound container that shows exactly these members, whichever way it is read. */
export function expectMembers(container: Container, members: readonly number[]) {
  container.check();
  deepStrictEqual(
    {
      size: container.size,
      iterated: [...container],
      forward: follow(container.first(), (e) => container.next(e)),
      backward: follow(container.last(), (e) => container.prev(e)).reverse(),
      had: members.filter((e) => container.has(e)),
    },
    { size: members.length, iterated: members, forward: members, backward: members, had: members },
  );
}
