import { EventQueue, World } from "hookwork";
import { test } from "vitest";
import type { EventBuffer } from "../../src/events/event-buffer.js";
import { coreOf } from "../../src/world/world.js";
import { expectError } from "../support/errors.js";

// Nothing public does such damage, so these reach inside.
test.each<[string, (buffer: EventBuffer) => unknown]>([
  ['"sound" has lost an event', ({ readers }) => readers[0].unread++],
  ["miscounts its readers", ({ rows }) => rows.refCounts[1]++],
  ["has freed an event that is in use", ({ rows }) => (rows.firstFree = 2)],
  ["keeps an event that every reader has seen", ({ rows }) => rows.highest++],
])("check reports of a damaged queue: %s", (mention, corrupt) => {
  const world = new World({ capacity: 8 });
  const hits = new EventQueue(world, "hits", { capacity: 8 });
  hits.reader("sound");
  hits.send();
  hits.send();
  world.check();
  corrupt(coreOf(world).registry.holders.find((holder) => "readers" in holder));
  expectError(() => world.check(), "BROKEN_INVARIANT", '"hits"', mention);
});
