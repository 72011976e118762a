// Shows that each container grows as its documented cost says: the time for each member at ten
// times the size, and with keys in the orders that upset naive structures.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as hookwork from "../../dist/index.js";
import { keysAndVictims } from "../workloads.js";

export const title = "Every kind: insert, find, erase half, drain";

const byKey = ({ key }) => ({ key });
/** For each kind, its options. Those with a linear operation get fewer members. */
const KINDS = {
  List: { options: () => ({}) },
  ForwardList: { options: () => ({}), isLinear: true },
  SortedList: { options: byKey, isLinear: true },
  RedBlackTree: { options: byKey },
  AvlTree: { options: byKey },
  SplayTree: { options: byKey },
  ScapegoatTree: { options: byKey },
  Treap: { options: ({ key }) => ({ key, priority: key }) },
  Heap: { options: ({ key }) => ({ priority: key }) },
  HashSet: { options: byKey },
  SpatialHash: { options: ({ key }) => ({ position: [key, key], cellSize: 2 }) },
  SpatialHash3D: { options: ({ key }) => ({ position: [key, key, key], cellSize: 2 }) },
};
const ORDERS = {
  random: (e, keys) => keys[e],
  ascending: (e) => e,
  descending: (e) => -e,
  equal: () => 0,
};
/** Cache misses alone make ten times the size up to this much slower for each member. */
const CACHE_ALLOWANCE = 5;

/** Inserts all, looks each up, erases half by entity, and drains the rest. Nanoseconds a member. */
function time(name, order, { keys, victims }, runs) {
  const size = keys.length - 1;
  const world = new hookwork.World({ capacity: size });
  const Item = world.component("Item", { key: hookwork.i32 });
  world.spawnMany(size, world.prefab(Item), (e) => (Item.key[e] = ORDERS[order](e, keys)));
  const container = new hookwork[name](world, "items", KINDS[name].options(Item));
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    for (let e = 1; e <= size; e++) container.insert(e);
    if (container.find) for (let e = 1; e <= size; e++) container.find(Item.key[e]);
    container.top?.();
    for (let i = 0; i < victims.length; i++) container.erase(victims[i]);
    while (container.size > 0) container.erase(container.top?.() ?? container.first());
    return performance.now() - start;
  });
  return (Math.min(...times) * 1e6) / size;
}

/** Prints a row for each kind, and returns whether all are within their costs. */
export function report() {
  console.log("  ns per member at 100,000 (* 2,000), and times that at ten times the size");
  console.log(
    `  ${"".padEnd(15)}${Object.keys(ORDERS)
      .map((order) => order.padStart(14))
      .join("")}`,
  );
  const verdicts = Object.entries(KINDS).map(([name, { isLinear }]) => {
    const rows = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name]));
    const limit = CACHE_ALLOWANCE * (isLinear ? 10 : 1);
    const isMet = rows.every(
      ([small, large]) => large < limit * small && small < limit * rows[0][0],
    );
    const cells = rows.map(([small, large]) =>
      `${Math.round(small)} ${(large / small).toFixed(1)}x`.padStart(14),
    );
    console.log(
      `  ${(name + (isLinear ? "*" : "")).padEnd(15)}${cells.join("")}  ${isMet ? "met" : "MISSED"}`,
    );
    return isMet;
  });
  return verdicts.every(Boolean);
}

export function smoke() {
  for (const name of Object.keys(KINDS)) {
    for (const order of Object.keys(ORDERS)) time(name, order, keysAndVictims(100), 1);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const name = process.argv[2];
  const size = KINDS[name].isLinear ? 2000 : 100_000;
  const [small, large] = [size, 10 * size].map(keysAndVictims);
  time(name, "random", small, 3);
  const rows = Object.keys(ORDERS).map((order) => [
    time(name, order, small, 3),
    time(name, order, large, 2),
  ]);
  console.log(JSON.stringify(rows));
}
