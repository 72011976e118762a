/**
 * The search trees other than `Treap`. Each class only chooses a balancing scheme from
 * `algorithms/trees`, and a bundler drops the schemes of the classes that a program does not use.
 */
import { Avl } from "../../algorithms/trees/avl.js";
import { childOf, LEFT, parentOf, RIGHT } from "../../algorithms/trees/nodes.js";
import { RedBlack } from "../../algorithms/trees/red-black.js";
import { Scapegoat } from "../../algorithms/trees/scapegoat.js";
import { Splay } from "../../algorithms/trees/splay.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import { refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf } from "../common/container.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import { countMatches, listMatches } from "../keys/lookup-container.js";
import { OrderedContainer, orderedKind, type OrderedOptions } from "./ordered-container.js";
import type { OrderedStructure } from "./ordered-structure.js";

/**
 * An ordered container with a binary search tree. The five trees differ in how they keep it
 * balanced.
 */
export abstract class SearchTree<Key = number> extends OrderedContainer<Key> {
  readonly #internals = containerInternalsOf<OrderedStructure>(this);

  /** The number of members on the longest path from the root. O(n): it is for diagnosis. */
  height(): number {
    return this.#tree.height();
  }

  /**
   * The member at the root, or `NONE`. O(1). The tree's shape is for drawing and diagnosis only: a
   * load, or another version of the library, may give the same members a different shape.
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
    // Of the ordered containers, only a `SortedList` has no tree.
    return this.#internals.structure.links.tree as Tree;
  }
}

/** The tree to choose by default. Every search, insertion and erasure is O(log n). */
export class RedBlackTree<Key = number> extends SearchTree<Key> {
  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    const kind = orderedKind("RedBlackTree", options, (nodes) => new RedBlack(nodes));
    super(world, tag, options, kind);
  }
}

/**
 * A tree that is a little shallower than a red-black tree, for a little more work at each change.
 * Every search, insertion and erasure is O(log n).
 */
export class AvlTree<Key = number> extends SearchTree<Key> {
  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    const kind = orderedKind("AvlTree", options, (nodes) => new Avl(nodes));
    super(world, tag, options, kind);
  }
}

type Lookup<Result> = (probe: unknown, compare?: unknown, out?: Entity[]) => Result;

/**
 * A tree in which each look-up lifts what it finds to the root, so keys that are asked for often
 * are found fast. O(log n) amortised: a single call may be O(n).
 */
export class SplayTree<Key = number> extends SearchTree<Key> {
  /** The look-ups, in forms that leave the tree as it is. Each costs the depth of what it finds. */
  readonly peek: Pick<
    SearchTree<Key>,
    "find" | "count" | "lowerBound" | "upperBound" | "equalRange"
  >;

  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    const kind = orderedKind("SplayTree", options, (nodes) => new Splay(nodes));
    super(world, tag, options, kind);
    const container = containerInternalsOf<OrderedStructure>(this);
    const { structure } = container;
    /** Wraps a look-up so that it does not reshape the tree. */
    function withoutSplaying<Result>(lookup: Lookup<Result>): Lookup<Result> {
      return (probe, compare, out) => {
        const { maySplay } = structure;
        structure.maySplay = false;
        try {
          return lookup(probe, compare, out);
        } finally {
          structure.maySplay = maySplay;
        }
      };
    }
    this.peek = {
      find: withoutSplaying((probe, compare) => structure.find(probe, compare)),
      count: withoutSplaying((probe, compare) => countMatches(container, probe, compare)),
      lowerBound: withoutSplaying((probe, compare) => structure.bound(probe, compare, true)),
      upperBound: withoutSplaying((probe, compare) => structure.bound(probe, compare, false)),
      equalRange: withoutSplaying((probe, compare, out) =>
        listMatches(container, probe, compare, out),
      ),
    };
  }
}

/** The options of a `ScapegoatTree`. */
export interface ScapegoatTreeOptions<Key = number> extends OrderedOptions<Key> {
  /** Above 0.5 and below 1; 0.7 by default. Lower keeps the tree shallower, and rebuilds more. */
  readonly balance?: number | undefined;
}

/**
 * A tree that rebuilds a subtree when it has grown too lopsided. A search is O(log n). A change is
 * O(log n) amortised, and a single one may be O(n).
 */
export class ScapegoatTree<Key = number> extends SearchTree<Key> {
  readonly #internals = containerInternalsOf<OrderedStructure>(this);

  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(
    world: World,
    tag: string,
    options: CompositeKeyOptions<ScapegoatTreeOptions<Key>, Key>,
  );
  constructor(world: World, tag: string, options: ScapegoatTreeOptions<Key>);
  constructor(world: World, tag: string, options: ScapegoatTreeOptions<Key>) {
    const kind = orderedKind("ScapegoatTree", options, (nodes, label) => {
      const { balance = 0.7 } = options;
      if (typeof balance !== "number" || !(balance > 0.5 && balance < 1)) {
        refuse(`The balance of ${label}`, "a number above 0.5 and below 1", balance);
      }
      return new Scapegoat(nodes, balance);
    });
    super(world, tag, options, { ...kind, options: [...kind.options, "balance"] });
  }

  /** Makes the tree as shallow as it can be. The order of the members stays the same. O(n). */
  rebalance(): void {
    const { core, structure } = this.#internals;
    core.lock.check();
    (structure.links.tree as Scapegoat).rebalance();
  }
}
