import { World } from "../../dist/index.js";
import { WorkerPool } from "../../dist/threads.js";
import { kernels } from "../kernels/empty.js";

export const title = "A kernel that does nothing, over 100,000 entities";
export const unit = "dispatch";
export const size = 200;
export const repeats = 50;
export const target = { nanoseconds: 50_000 };
export const isNodeOnly = true;

const on = (threads) => async (size) => {
  const world = new World({ capacity: 100_000, shared: true });
  world.spawnMany(world.capacity, world.prefab());
  const query = world.query();
  const url = new URL("../kernels/empty.js", import.meta.url);
  const pool = await WorkerPool.create(world, kernels, { url, bindings: {}, threads });
  function run() {
    for (let i = 0; i < size; i++) pool.run("nothing", query);
  }
  return { run, answer: () => query.size };
};

export const contenders = { "2 threads": on(2), "1 thread": on(1) };
