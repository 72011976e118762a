/**
 * Examines a container's shape, and gives a hint if it is badly tuned. Each check is O(n) and
 * changes nothing, not even in a splay tree.
 */
import { GraphState } from "../../containers/graph/graph-state.js";
import { HashStructure } from "../../containers/hash/hash-structure.js";
import { HeapStructure } from "../../containers/heap/heap.js";
import { OrderedStructure } from "../../containers/ordered/ordered-structure.js";
import { RelationStructure } from "../../containers/relation/relation-structure.js";
import { NONE } from "../../world/entities/entity.js";
import type { ContainerStats } from "./container-stats.js";
import { examineGrid } from "./grid-health.js";
import type { Diagnosis } from "./reports.js";

/** With a well-distributed hash function, a chain this long is all but impossible. */
const LONG_CHAIN = 16;
/** A sorted list gets a hint if its insertions may scan more members than this in one frame. */
const LONG_SCANS = 100_000;

const diagnosis = (label: string, value: number, hint?: string | false): Diagnosis => ({
  health: { label, value },
  hint: hint === false ? undefined : hint,
});

/** `links` is the mean number of members that join the container in a frame. */
export function examine(
  { container, size, kind, searches }: ContainerStats,
  links: number,
): Diagnosis {
  if (container instanceof GraphState) return examineGraph(container);
  const { structure, core } = container;
  if (searches !== undefined) return examineGrid(searches.grid, searches.medianWidth());
  if (structure instanceof HashStructure) return examineHashSet(structure);
  if (structure instanceof HeapStructure) return diagnosis("depth", heapDepth(size));
  if (structure instanceof RelationStructure) {
    return diagnosis("longest list", maxCount(structure.lists.counts, core.entities.highest));
  }
  if (!(structure instanceof OrderedStructure)) return { health: undefined, hint: undefined };
  const { tree } = structure.links;
  return tree === undefined
    ? examineSortedList(size, links)
    : examineTree(kind, size, tree.height());
}

/** The greatest of the counts of the entities from 1 to `highest`. */
function maxCount(counts: Int32Array, highest: number): number {
  let most = 0;
  for (let e = 1; e <= highest; e++) most = Math.max(most, counts[e]);
  return most;
}

/** The number of levels in a heap whose nodes have four children each. */
function heapDepth(size: number): number {
  let depth = 0;
  for (let room = 0; room < size; depth++) room = 4 * room + 1;
  return depth;
}

function examineTree(kind: string, size: number, depth: number): Diagnosis {
  const least = Math.ceil(Math.log2(size + 1));
  const remedy = kind === "ScapegoatTree" ? "Lower its balance." : "A RedBlackTree stays shallow.";
  return diagnosis(
    "depth",
    depth,
    depth > Math.max(64, 6 * least) &&
      `It is ${depth} deep where ${least} would do, so one look-up can be slow. ${remedy}`,
  );
}

function examineSortedList(size: number, links: number): Diagnosis {
  return diagnosis(
    "longest search",
    size,
    size * links > LONG_SCANS &&
      `It takes in about ${Math.ceil(links)} members a frame, and each may pass all ${size} to ` +
        `find its place. Unless they come nearly in order, use a RedBlackTree.`,
  );
}

/** Members that have equal keys count as one link of a chain, since a look-up skips them together. */
function examineHashSet({ table }: HashStructure): Diagnosis {
  let longest = 0;
  for (let bucket = 0; bucket < table.bucketCount; bucket++) {
    let length = 0;
    for (let e = table.first(bucket); e !== NONE; e = table.next(e))
      if (table.isLeader(e)) length++;
    longest = Math.max(longest, length);
  }
  return diagnosis(
    "longest chain",
    longest,
    longest >= LONG_CHAIN &&
      `${longest} different keys share a bucket, so look-ups are slow. Give it a hash that uses ` +
        `every part of the key.`,
  );
}

function examineGraph({ edges, rows, core }: GraphState): Diagnosis {
  const { highest } = core.entities;
  const { capacity } = rows.numbers;
  const { size } = edges.all;
  return diagnosis(
    "most edges",
    Math.max(maxCount(edges.outgoing.counts, highest), maxCount(edges.incoming.counts, highest)),
    size >= 0.9 * capacity && `It has ${size} edges, and room for ${capacity}. Raise its capacity.`,
  );
}
