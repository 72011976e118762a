import type { Tree } from "../../algorithms/trees/tree.js";
import type { ContainerMembership } from "../common/context.js";
import type { KeyedContainerKind } from "../keys/keyed-container.js";
import { checkKeyGiven, readUnique } from "../keys/lookup-structure.js";
import { buildLinks, type OrderedOptions } from "./ordered-container.js";
import { OrderedStructure } from "./ordered-structure.js";

/** The kind of an ordered container that needs nothing but keys. `plant` makes its tree, if any. */
export function orderedKind<Key>(
  name: string,
  options: OrderedOptions<Key>,
  plant: (nodes: Int32Array, membership: ContainerMembership) => Tree | undefined,
): KeyedContainerKind {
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
