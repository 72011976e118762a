import { Splay } from "../../algorithms/trees/splay.js";
import type { Entity } from "../../world/entities/entity.js";
import { containerInternalsOf } from "../common/container.js";
import { countMatches, listMatches } from "../keys/lookup-container.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { OrderedStructure } from "./ordered-structure.js";
import type { World } from "../../world/world.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import type { OrderedOptions } from "./ordered-container.js";
import { orderedKind } from "./ordered-kind.js";
import { SearchTree } from "./search-trees.js";

/**
 * Each look-up lifts what it finds to the root, so keys that are asked for often are found fast.
 * O(log n) amortised: a single call may be O(n).
 */
export class SplayTree<Key = number> extends SearchTree<Key> {
  readonly #internals = containerInternalsOf<OrderedStructure>(this);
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
    const internals = this.#internals;
    const { structure } = internals;
    this.peek = {
      find: unsplayed(internals, (probe, compare) => structure.find(probe, compare)),
      count: unsplayed(internals, (probe, compare) => countMatches(internals, probe, compare)),
      lowerBound: unsplayed(internals, (probe, compare) => structure.bound(probe, compare, true)),
      upperBound: unsplayed(internals, (probe, compare) => structure.bound(probe, compare, false)),
      equalRange: unsplayed(internals, (probe, compare, out) =>
        listMatches(internals, probe, compare, out),
      ),
    };
  }
}

type Lookup<Result> = (probe: unknown, compare?: unknown, out?: Entity[]) => Result;

function unsplayed<Result>(
  { structure }: ContainerInternals<OrderedStructure>,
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
