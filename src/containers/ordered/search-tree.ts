import type { Tree } from "../../links/trees/tree.js";
import type { Membership } from "../../world/membership.js";
import { INDEX } from "../../world/parts.js";
import type { KeyedKind } from "../keys/keyed-container.js";
import { checkKeyGiven, readUnique } from "../keys/lookup-container.js";
import { buildLinks, OrderedContainer, type OrderedOptions } from "./ordered-container.js";
import { OrderedStructure } from "./ordered-structure.js";

/** What the five trees have in common, which is all but how they keep their balance. */
export abstract class SearchTree<Key = number> extends OrderedContainer<Key> {
  /** The number of members on the longest path from the root. O(n): it is for diagnosis. */
  height(): number {
    return this[INDEX].structure.links.tree?.height() ?? 0;
  }
}

/** The kind of a tree that needs nothing but keys. */
export function treeKind<Key>(
  name: string,
  options: OrderedOptions<Key>,
  plant: (nodes: Int32Array, membership: Membership) => Tree,
): KeyedKind {
  return {
    name,
    options: [],
    build(membership, hook, reads) {
      checkKeyGiven(membership, options);
      const links = buildLinks(membership, hook, reads, options, (nodes) =>
        plant(nodes, membership),
      );
      return new OrderedStructure(membership, links, readUnique(membership, options));
    },
  };
}
