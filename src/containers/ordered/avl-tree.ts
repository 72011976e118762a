import { Avl } from "../../algorithms/trees/avl.js";
import type { World } from "../../world/world.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import type { OrderedOptions } from "./ordered-container.js";
import { orderedKind } from "./ordered-kind.js";
import { SearchTree } from "./search-trees.js";

/** A little shallower than a red-black tree, for a little more work at each change. O(log n). */
export class AvlTree<Key = number> extends SearchTree<Key> {
  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    super(
      world,
      tag,
      options,
      orderedKind("AvlTree", options, (nodes) => new Avl(nodes)),
    );
  }
}
