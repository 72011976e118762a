import { INDEX } from "../../world/parts.js";
import { OrderedContainer } from "./ordered-container.js";

/** What the five trees have in common, which is all but how they keep their balance. */
export abstract class SearchTree<Key = number> extends OrderedContainer<Key> {
  /** The number of members on the longest path from the root. O(n): it is for diagnosis. */
  height(): number {
    return this[INDEX].structure.links.tree?.height() ?? 0;
  }
}
