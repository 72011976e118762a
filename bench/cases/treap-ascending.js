import { Treap, u32, World } from "../../dist/index.js";
import { createRandom, shuffled } from "../random.js";

export const title = "Treap: insert all, then pop all";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 5;
export const target = { within: 2 };

/** `arrange` puts the numbers below `size` in the order that they are inserted in. */
const contender = (arrange) => (size) => {
  const world = new World({ capacity: size });
  const Job = world.component("Job", { key: u32, priority: u32 });
  const treap = new Treap(world, "jobs", { key: Job.key, priority: Job.priority });
  const numbers = Array.from({ length: size }, (_, i) => i);
  const [keys, priorities] = [arrange(numbers), arrange(numbers)];
  for (const i of numbers) world.spawn([Job, { key: keys[i], priority: priorities[i] }]);
  let inOrder = 0;
  const run = () => {
    for (let e = 1; e <= size; e++) treap.insert(e);
    for (let i = 0; i < size; i++) if (Job.priority[treap.pop()] === i) inOrder++;
  };
  return { run, answer: () => inOrder };
};

const random = createRandom();

export const contenders = {
  ascending: contender((numbers) => numbers),
  random: contender((numbers) => shuffled(numbers, random)),
};
