// The work of the tree cases: insert all, erase half by entity, and drain the rest in key order.
import { i32, World } from "../dist/index.js";
import { runNative } from "./native/run.js";
import { createRandom, shuffled } from "./random.js";
import { createDigest, keysAndVictims } from "./workloads.js";

const prioritiesFor = (keys) => Int32Array.from(shuffled(keys, createRandom(7)));

/** `create(world, Item)` makes our tree; `native` names Boost's. */
export const treeContenders = (create, native) => ({
  hookwork(size) {
    const { keys, victims } = keysAndVictims(size);
    const world = new World({ capacity: size });
    const Item = world.component("Item", { key: i32, priority: i32 });
    world.spawnMany(size, world.prefab(Item));
    Item.key.set(keys);
    Item.priority.set(prioritiesFor(keys));
    const tree = create(world, Item);
    const { add, answer } = createDigest();
    const run = () => {
      for (let e = 1; e <= size; e++) tree.insert(e);
      for (let i = 0; i < victims.length; i++) tree.erase(victims[i]);
      while (tree.size > 0) add(tree.popFirst());
    };
    return { run, answer };
  },

  async "sorted-btree"(size) {
    // It is CommonJS, whose default export Node and the bundler unwrap differently.
    const { default: exported } = await import("sorted-btree");
    const BTree = exported.default ?? exported;
    const { keys, victims } = keysAndVictims(size);
    const tree = new BTree(undefined, (a, b) => a - b);
    const { add, answer } = createDigest();
    const run = () => {
      for (let e = 1; e <= size; e++) tree.set(keys[e], e);
      for (let i = 0; i < victims.length; i++) tree.delete(keys[victims[i]]);
      while (tree.size > 0) {
        const key = tree.minKey();
        add(tree.get(key));
        tree.delete(key);
      }
    };
    return { run, answer };
  },

  Boost(size, repeats) {
    const { keys, victims } = keysAndVictims(size);
    const input = Int32Array.from([...keys, ...prioritiesFor(keys), ...victims]);
    return { result: runNative("trees", { work: native, size, repeats, input }) };
  },
});
