import { childOf, LEFT, parentOf, RIGHT } from "../../algorithms/trees/nodes.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import type { Entity } from "../../world/entities/entity.js";
import { containerInternalsOf } from "../common/container.js";
import { OrderedContainer } from "./ordered-container.js";
import type { OrderedStructure } from "./ordered-structure.js";

/** What the five trees have in common, which is all but how they keep their balance. */
export abstract class SearchTree<Key = number> extends OrderedContainer<Key> {
  readonly #internals = containerInternalsOf<OrderedStructure>(this);

  /** The number of members on the longest path from the root. O(n): it is for diagnosis. */
  height(): number {
    return this.#tree.height();
  }

  /**
   * The member at the root, or `NONE`. O(1). The shape is for drawing and diagnosis: a load, or
   * another version of the library, may give the same members another.
   */
  root(): Entity {
    return this.#tree.root;
  }

  /**
   * The child whose subtree comes before `entity`, or `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  left(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return childOf(this.#tree.nodes, entity, LEFT);
  }

  /**
   * The child whose subtree comes after `entity`, or `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  right(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return childOf(this.#tree.nodes, entity, RIGHT);
  }

  /**
   * The member that `entity` is a child of, or `NONE` for the root. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  parent(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return parentOf(this.#tree.nodes, entity);
  }

  get #tree(): Tree {
    // Only a `SortedList` has none.
    return this.#internals.structure.links.tree as Tree;
  }
}
