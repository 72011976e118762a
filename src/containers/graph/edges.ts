import { AscendingSet } from "../../algorithms/ascending-set.js";
import { COLD_STRIDE, HashTable, HOT_STRIDE } from "../../algorithms/hash-table.js";
import { hashInteger, scramble } from "../../algorithms/hash.js";
import { OwnedLists } from "../../algorithms/owned-lists.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { Walks } from "../../world/queries/walks.js";
import type { ContainerContext } from "../common/context.js";

/** A number from 1 to the graph's capacity, which indexes its columns. `NONE` is no edge. */
export type Edge = number;

/** The callback of a walk. `arg` is the walk's last argument; any result but `STOP` is ignored. */
export type EdgeVisitor<Arg = undefined> = (edge: Edge, arg: Arg) => unknown;

/** An observer of a graph. Its result is ignored. */
export type EdgeCallback = (edge: Edge) => unknown;

const hashPair = (source: Entity, target: Entity): number => hashInteger(scramble(source), target);

/** The links of a graph: each edge is in its source's list, its target's list and a hash table. */
export class Edges {
  /** The numbers of all edges. */
  readonly all: AscendingSet;
  /** For each entity, the edges from it and the edges to it, in order of linking. */
  readonly outgoing: OwnedLists;
  readonly incoming: OwnedLists;
  /** The safe walks over `all`, `outgoing` and `incoming`. */
  readonly walksOfAll: Walks;
  readonly walksFrom: Walks;
  readonly walksTo: Walks;
  /** Finds an edge by its two ends. The two arrays below hold the table's links. */
  private readonly pairs: HashTable;
  private readonly hotLinks: Int32Array;
  private readonly coldLinks: Int32Array;

  constructor(
    private readonly core: ContainerContext,
    capacity: number,
  ) {
    const slots = capacity + 1;
    this.all = new AscendingSet(capacity);
    this.outgoing = new OwnedLists(slots, core.capacity + 1, core.memory);
    this.incoming = new OwnedLists(slots, core.capacity + 1, core.memory);
    this.walksOfAll = new Walks(core, this.all, capacity);
    this.walksFrom = new Walks(core, this.outgoing, capacity);
    this.walksTo = new Walks(core, this.incoming, capacity);
    this.hotLinks = new Int32Array(HOT_STRIDE * slots);
    this.coldLinks = new Int32Array(COLD_STRIDE * slots);
    this.pairs = new HashTable(this.hotLinks, this.coldLinks);
  }

  has(edge: Edge): boolean {
    return this.sourceOf(edge) !== NONE;
  }

  sourceOf(edge: Edge): Entity {
    return this.outgoing.owners[edge];
  }

  targetOf(edge: Edge): Entity {
    return this.incoming.owners[edge];
  }

  /** Whether `entity` is at either end of any edge. */
  touches(entity: Entity): boolean {
    return this.outgoing.counts[entity] !== 0 || this.incoming.counts[entity] !== 0;
  }

  find(source: Entity, target: Entity): Edge {
    const { pairs } = this;
    let edge = pairs.firstWith(hashPair(source, target));
    while (edge !== NONE && (this.sourceOf(edge) !== source || this.targetOf(edge) !== target)) {
      edge = pairs.nextWith(edge);
    }
    return edge;
  }

  add(edge: Edge, source: Entity, target: Entity): void {
    const { all, pairs } = this;
    all.add(edge);
    this.outgoing.append(source, edge);
    this.incoming.append(target, edge);
    if (all.size > pairs.bucketCount) pairs.split();
    pairs.link(edge, hashPair(source, target), NONE);
    this.walksOfAll.arrived(edge);
    this.walksFrom.arrived(edge);
    this.walksTo.arrived(edge);
  }

  delete(edge: Edge): void {
    this.walksOfAll.leaving(edge);
    this.walksFrom.leaving(edge);
    this.walksTo.leaving(edge);
    this.all.delete(edge);
    this.outgoing.unlink(edge);
    this.incoming.unlink(edge);
    this.pairs.unlink(edge);
  }

  /** Records or restores the links. Every edge number ever used must be below `slots`. */
  transferState(stream: StateStream, slots: number): void {
    this.all.transferState(stream, slots);
    this.outgoing.transferState(stream, slots);
    this.incoming.transferState(stream, slots);
    this.pairs.transferState(stream);
    stream.array(this.hotLinks, HOT_STRIDE * slots);
    stream.array(this.coldLinks, COLD_STRIDE * slots);
  }

  check(label: string): void {
    const { all, outgoing, incoming, pairs } = this;
    const { entities } = this.core;
    for (const lists of [outgoing, incoming]) {
      let listed = 0;
      for (let e = 1; e <= entities.highest; e++) {
        if (!lists.isSound(e) || (lists.counts[e] > 0 && !entities.isAlive(e))) {
          broken(label, `the edges of entity ${e} are linked wrongly`);
        }
        listed += lists.counts[e];
      }
      if (listed !== all.size) broken(label, "an edge is missing from the list of one of its ends");
    }
    for (let edge = all.first(); edge !== NONE; edge = all.next(edge)) {
      const isFound = this.find(this.sourceOf(edge), this.targetOf(edge)) === edge;
      if (!isFound || !pairs.isLeader(edge)) broken(label, `edge ${edge} is not found by its ends`);
    }
  }
}
