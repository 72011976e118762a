import { AvlTree, RedBlackTree, ScapegoatTree, SortedList, SplayTree, Treap } from "hookwork";
import { f64, str, type OrderedContainer, type World } from "hookwork";
import { checkedWorld } from "../../support/worlds.js";

/** The kinds of container, as pairs of a name and a class. */
export const TREES = Object.entries({ RedBlackTree, AvlTree, SplayTree, ScapegoatTree, Treap });
export const ORDERED = [...TREES, ...Object.entries({ SortedList })];

/** A container of any ordered kind. `priority` is for the one that needs it. */
export const createOrdered = (Kind, world: World, priority, options): OrderedContainer<unknown> =>
  new Kind(world, "jobs", Kind === Treap ? { priority, ...options } : options);

/** A container by `Job.key`, unless `configure` says otherwise, with a member for each key. */
export function setUp(Kind, keys: number[] = [], configure: (Job) => object = () => ({})) {
  const world = checkedWorld({ capacity: 200 });
  const Job = world.component("Job", { key: f64, name: str });
  const tree = createOrdered(Kind, world, Job.key, { key: Job.key, ...configure(Job) });
  const spawn = (key: number, name = "") => world.spawn([Job, { key, name }]);
  for (const key of keys) tree.insert(spawn(key));
  return { world, Job, tree, spawn };
}
