import { Scapegoat } from "../../algorithms/trees/scapegoat.js";
import { refuse } from "../../base/arguments.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf } from "../common/container.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import type { OrderedOptions } from "./ordered-container.js";
import { orderedKind } from "./ordered-kind.js";
import type { OrderedStructure } from "./ordered-structure.js";
import { SearchTree } from "./search-trees.js";

/** The options of a `ScapegoatTree`. */
export interface ScapegoatTreeOptions<Key = number> extends OrderedOptions<Key> {
  /** Above 0.5 and below 1; 0.7 by default. Lower keeps the tree shallower, and rebuilds more. */
  readonly balance?: number | undefined;
}

/**
 * Rebuilds a subtree when it has grown too lopsided. A search is O(log n); a change is O(log n)
 * amortised, and a single one may be O(n).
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
    const kind = orderedKind("ScapegoatTree", options, (nodes, { label }) => {
      const { balance = 0.7 } = options;
      if (typeof balance !== "number" || !(balance > 0.5 && balance < 1)) {
        refuse(`The balance of ${label}`, "a number above 0.5 and below 1", balance);
      }
      return new Scapegoat(nodes, balance);
    });
    super(world, tag, options, { ...kind, options: ["balance"] });
  }

  /** Makes the tree as shallow as it can be. No member moves. O(n). */
  rebalance(): void {
    const { core, structure } = this.#internals;
    core.lock.check();
    (structure.links.tree as Scapegoat).rebalance();
  }
}
