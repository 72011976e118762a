import { f32, Hook, List, not, Relation, SpatialHash, Treap, World } from "../../dist/index.js";

export const title = "Allocation: 1,000 entities through lists, a grid, a treap and a relation";
export const unit = "step";
export const size = 1000;
export const repeats = 2000;
export const target = { bytes: 1000 };

// One boxed number for each entity would show as 16 kB a step.
export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: 2 * size + 1 });
    const Body = world.component("Body", { x: f32, y: f32, due: f32(0.5) });
    const Frozen = world.component("Frozen");
    const hook = new Hook(world, "state");
    const [awake, asleep] = ["awake", "asleep"].map((tag) => new List(world, tag, { hook }));
    const grid = new SpatialHash(world, "grid", { position: [Body.x, Body.y], cellSize: 2 });
    const queue = new Treap(world, "queue", { priority: Body.due, where: [not(Frozen)] });
    const owned = new Relation(world, "owned");
    const owner = world.spawn();
    const body = world.prefab(Body, awake, grid);
    const bodies = world.query(Body, awake);
    let calls = 0;
    const count = () => void calls++;
    world.onAdd(queue, count);
    world.onRemove(asleep, count);

    const live = (e) => {
      Body.x[e] = world.random() * 40;
      Body.y[e] = world.random() * 40;
      Body.due[e] = world.random();
      grid.update(e);
      queue.update(e);
      owned.link(e, owner);
      world.add(e, Frozen);
      world.remove(e, Frozen);
    };
    const search = (e) => {
      grid.eachInRadius(Body.x[e], Body.y[e], 1.5, count);
      grid.eachInBox(Body.x[e], Body.y[e], Body.x[e] + 1.5, Body.y[e] + 1.5, count);
      asleep.pushBack(e);
    };
    world.system("everything", () => {
      for (let i = 0; i < size; i++) world.spawn(body);
      bodies.each(live);
      grid.sync();
      queue.sync();
      grid.eachPair(1.5, count);
      owned.each(owner, search);
      queue.drain(1, world.destroy);
    });
    return { run: () => world.step(1 / 60), answer: () => calls };
  },
};
