import { Tasks, World } from "../../dist/index.js";

export const title = "A step with 100,000 sleeping tasks, and with none";
export const unit = "step";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 20;
export const target = { within: 2 };

function* doze(self) {
  yield* self.sleep(1e6 + self.entity);
}

const contender = (sleepers) => (size) => {
  const world = new World({ capacity: 100_000 });
  const tasks = new Tasks(world, "tasks");
  for (let i = 0; i < sleepers; i++) tasks.start(world.spawn(), doze);
  world.step(1 / 60);
  const run = () => {
    for (let i = 0; i < size; i++) world.step(1 / 60);
  };
  return { run, answer: () => `${world.tick} steps, ${sleepers - tasks.size} woken` };
};

export const contenders = { sleeping: contender(100_000), none: contender(0) };
