// The work of the list cases: push, reverse, sort and write, on a List,
// on an array of objects, and on Boost's list. Members are linked in the order they were made.
import { i32, List, World } from "../dist/index.js";
import { runNative } from "./native/run.js";
import { createRandom, shuffled } from "./random.js";
import { createDigest } from "./workloads.js";

/** Two unrelated orders of the items 1 to `size`. Sorting by each in turn needs no shuffle between. */
function ranksOf(size) {
  const random = createRandom();
  const items = Array.from({ length: size }, (_, i) => i + 1);
  return [0, 1].map(() => [0, ...shuffled(items, random)]);
}

/** A digest of the members in order, and of their values. */
function digestOf(members) {
  const { add, answer } = createDigest();
  for (const { id, value } of members) add(id + value);
  return answer();
}

/**
 * `onList({ list, Item, size })` and `onArray({ array, items })` each return a run. Items have the
 * ranks `a` and `b`, and a `value`. `work` names the same in native/lists.cpp.
 */
export const listContenders = (work, { onList, onArray }) => ({
  hookwork(size) {
    const world = new World({ capacity: size });
    const Item = world.component("Item", { a: i32, b: i32, value: i32 });
    const list = new List(world, "items");
    world.spawnMany(size, world.prefab(Item, list));
    const [a, b] = ranksOf(size);
    Item.a.set(a);
    Item.b.set(b);
    const answer = () => digestOf(Array.from(list, (id) => ({ id, value: Item.value[id] })));
    return { run: onList({ list, Item, size }), answer };
  },

  Array(size) {
    const [a, b] = ranksOf(size);
    const item = (id) => ({ id, a: a[id], b: b[id], value: 0 });
    const items = Array.from({ length: size }, (_, i) => item(i + 1));
    const array = [...items];
    return { run: onArray({ array, items }), answer: () => digestOf(array) };
  },

  Boost(size, repeats) {
    const input = Int32Array.from(ranksOf(size).flat());
    return { result: runNative("lists", { work, size, repeats, input }) };
  },
});
