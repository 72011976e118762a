import { f32, f64, str, Treap } from "hookwork";
import { checkedWorld } from "../../support/worlds.js";

/** A treap by `Job.key` and `Job.due`, unless `configure` says otherwise. */
export function setUp(configure: (Job) => object = () => ({})) {
  const world = checkedWorld();
  const Job = world.component("Job", { key: f64, due: f64, small: f32, name: str });
  const treap = new Treap(world, "jobs", { key: Job.key, priority: Job.due, ...configure(Job) });
  return {
    world,
    Job,
    treap,
    /** Spawns one member for each value of a field. */
    queue: (field: string, values: unknown[]) =>
      values.map((value) => world.spawn([Job, { [field]: value }], treap)),
    popAll: () => Array.from({ length: treap.size }, () => treap.pop()),
  };
}
