import { f64, Heap, World } from "../../dist/index.js";
import { createDigest, keysAndVictims } from "../workloads.js";
import { addRealistic } from "../realistic.js";

export const title = "Heap: push, cancel half, drain";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 20;
export const target = { against: "flatqueue", faster: 1.5 };

export const contenders = {
  hookwork(size) {
    const { keys, victims } = keysAndVictims(size);
    const world = new World({ capacity: size });
    const Job = world.component("Job", { due: f64 });
    world.spawnMany(size, world.prefab(Job), (e) => (Job.due[e] = keys[e]));
    const heap = new Heap(world, "jobs", { priority: Job.due });
    const { add, answer } = createDigest();
    const run = () => {
      for (let e = 1; e <= size; e++) heap.insert(e);
      for (let i = 0; i < victims.length; i++) heap.erase(victims[i]);
      heap.drain(Infinity, add);
    };
    return { run, answer };
  },

  // It cannot erase, so a cancelled item is marked, and skipped when it comes out.
  async flatqueue(size) {
    const { default: FlatQueue } = await import("flatqueue");
    const { keys, victims } = keysAndVictims(size);
    const due = Float64Array.from(keys);
    const queue = new FlatQueue(size);
    const isQueued = new Uint8Array(size + 1);
    const { add, answer } = createDigest();
    const run = () => {
      for (let e = 1; e <= size; e++) {
        queue.push(e, due[e]);
        isQueued[e] = 1;
      }
      for (let i = 0; i < victims.length; i++) isQueued[victims[i]] = 0;
      while (queue.length > 0) {
        const e = queue.pop();
        if (isQueued[e]) add(e);
      }
    };
    return { run, answer };
  },
};

addRealistic(contenders);
