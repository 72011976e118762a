import { RedBlack } from "../../algorithms/trees/red-black.js";
import type { World } from "../../world/world.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import type { OrderedOptions } from "./ordered-container.js";
import { orderedKind } from "./ordered-kind.js";
import { SearchTree } from "./search-trees.js";

/** The tree to choose by default. Every search, insertion and erasure is O(log n). */
export class RedBlackTree<Key = number> extends SearchTree<Key> {
  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    super(
      world,
      tag,
      options,
      orderedKind("RedBlackTree", options, (nodes) => new RedBlack(nodes)),
    );
  }
}
