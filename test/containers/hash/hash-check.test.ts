import { HashSet, u32, World } from "hookwork";
import { test } from "vitest";
import { internalsOf } from "../../../src/base/internals.js";
import { expectError } from "../../support/errors.js";

// Nothing public does such damage, so these reach inside.
test.each([
  ["too few buckets", (table) => table.resize(1)],
  ["missing from its bucket", (table) => table.unlink(2)],
  ["chained wrongly", (table) => table.link(4, table.hashOf(1), 1)],
])("check reports of a damaged hash set: %s", (mention, corrupt) => {
  const world = new World({ capacity: 8 });
  const Item = world.component("Item", { id: u32 });
  const set = new HashSet(world, "byId", { key: Item.id });
  for (const id of [10, 20, 30]) world.spawn([Item, { id }], set);
  set.check();
  corrupt(internalsOf(set).structure.table);
  expectError(() => set.check(), "BROKEN_INVARIANT", '"byId"', mention);
});
