import * as hookwork from "../../dist/index.js";

export const title =
  "Allocation: 200 entities through each tree, a sorted list, a hash set and a heap";
export const unit = "step";
export const size = 200;
export const repeats = 1000;
export const target = { bytes: 1000 };

const KINDS = ["RedBlackTree", "AvlTree", "SplayTree", "ScapegoatTree", "SortedList", "HashSet"];

// One boxed number for each entity, in any one container, would show as 3 kB a step.
export const contenders = {
  hookwork(size) {
    const { f64, Heap, i32, RedBlackTree, World } = hookwork;
    const world = new World({ capacity: 3 * size });
    const Item = world.component("Item", { id: i32, score: f64 });
    const byId = KINDS.map((kind) => new hookwork[kind](world, kind, { key: Item.id }));
    const byBoth = new RedBlackTree(world, "both", { key: [Item.score, Item.id], unique: true });
    const [heap, copy] = ["heap", "copy"].map(
      (tag) => new Heap(world, tag, { priority: Item.score }),
    );
    const all = [...byId, byBoth, heap];
    const item = world.prefab(Item);
    const scores = Float64Array.from({ length: 4 * size }, () => world.random());
    let ticket;
    let calls = 0;
    const count = () => void calls++;

    const arrive = (e, i) => {
      Item.id[e] = (i * 37) % size;
      Item.score[e] = scores[i];
      for (let k = 0; k < byId.length; k++) {
        ticket = byId[k].insertCheck(Item.id[e], undefined, ticket);
        byId[k].insertCommit(e, ticket);
      }
      byBoth.insert(e);
      heap.insert(e);
    };
    const change = (e) => {
      Item.id[e] += e & 3;
      Item.score[e] = scores[size + e];
      for (let k = 0; k < byId.length; k++) {
        if (e & 4) byId[k].update(e);
        calls += byId[k].find(e) + byId[k].count(e);
        byId[k].eachWithKey(e, count);
      }
    };
    world.system("everything", () => {
      world.spawnMany(size, item, arrive);
      heap.each(change);
      for (let k = 0; k < all.length; k++) all[k].sync();
      for (let k = 0; k < byId.length; k++) calls += byId[k].eraseKey(7);
      byId[0].eachInRange(10, 90, count);
      copy.cloneFrom(heap, world.clone, world.destroy);
      heap.drain(1, world.destroy);
    });
    return { run: () => world.step(1 / 60), answer: () => calls };
  },
};
