import { Splay } from "../../algorithms/trees/splay.js";
import type { Entity } from "../../world/entities/entity.js";
import { linkageOf } from "../common/container.js";
import { countMatches, listMatches } from "../keys/lookup-container.js";
import type { Linkage } from "../common/internals.js";
import type { OrderedStructure } from "./ordered-structure.js";
import type { World } from "../../world/world.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import type { OrderedOptions } from "./ordered-container.js";
import { orderedKind } from "./ordered-kind.js";
import { SearchTree } from "./search-tree.js";

/**
 * Each look-up lifts what it finds to the root, so keys that are asked for often are found fast.
 * O(log n) amortised: a single call may be O(n).
 */
export class SplayTree<Key = number> extends SearchTree<Key> {
  readonly #linkage = linkageOf<OrderedStructure>(this);
  /** The same look-ups, without splaying. They cost the depth of what they find. */
  readonly peek: Pick<
    SearchTree<Key>,
    "find" | "count" | "lowerBound" | "upperBound" | "equalRange"
  >;

  /** Adds a tree to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    super(
      world,
      tag,
      options,
      orderedKind("SplayTree", options, (nodes) => new Splay(nodes)),
    );
    const linkage = this.#linkage;
    const { structure } = linkage;
    this.peek = {
      find: unsplayed(linkage, (probe, compare) => structure.find(probe, compare)),
      count: unsplayed(linkage, (probe, compare) => countMatches(linkage, probe, compare)),
      lowerBound: unsplayed(linkage, (probe, compare) => structure.bound(probe, compare, true)),
      upperBound: unsplayed(linkage, (probe, compare) => structure.bound(probe, compare, false)),
      equalRange: unsplayed(linkage, (probe, compare, out) =>
        listMatches(linkage, probe, compare, out),
      ),
    };
  }
}

type Lookup<Result> = (probe: unknown, compare?: unknown, out?: Entity[]) => Result;

function unsplayed<Result>(
  { structure }: Linkage<OrderedStructure>,
  lookup: Lookup<Result>,
): Lookup<Result> {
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
