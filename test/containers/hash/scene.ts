import { entity, f32, f64, HashSet, str, type WorldOptions } from "hookwork";
import { range, visited } from "../../support/collections.js";
import { checkedWorld } from "../../support/worlds.js";

/** A checked world, with a set of items by `id` unless the options choose another key. */
export function createScene(options = {}, worldOptions?: WorldOptions) {
  const world = checkedWorld(worldOptions);
  const Item = world.component("Item", { id: f64, weight: f32, name: str, owner: entity });
  const given = typeof options === "function" ? options(Item) : options;
  const set = new HashSet(world, "items", { key: Item.id, ...given });
  /** Spawns a member for each key: a number is its id, and a string its name. */
  const add = (...keys: (number | string)[]) =>
    keys.map((key) => world.spawn([Item, { [typeof key === "string" ? "name" : "id"]: key }], set));
  return { world, Item, set, add };
}

export const inBucket = (set: HashSet<unknown>, bucket: number) =>
  visited((visit) => set.eachInBucket(bucket, visit));

export const bucketsOf = (set: HashSet<unknown>) =>
  range(0, set.bucketCount - 1).map((bucket) => inBucket(set, bucket));
