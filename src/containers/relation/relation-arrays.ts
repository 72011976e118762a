import { lowestBit } from "../../algorithms/bits.js";
import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { checkFunction } from "../../base/arguments.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, STOP, type Entity, type Visitor } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Targets } from "../../world/membership/targets.js";
import type { EntityArray } from "../../world/queries/query.js";
import { Walks } from "../../world/queries/walks.js";
import type { ContainerMembership } from "../common/context.js";

/** A relation as a whole: its targets, and its members with parents first. */
export class Forest {
  /** Whether a link has changed since `ids` was filled. */
  isStale = true;
  /** How many are linked. A key function may ask while a change has set only the membership. */
  size = 0;
  private readonly lists: OwnedLists;
  private readonly pointedAt: Membership;
  private readonly targetWalks: Walks;
  private collected: Int32Array | undefined = undefined;
  /** A copy of each entity's target, so that a stray direct write cannot corrupt the links. */
  private copies: Int32Array | undefined = undefined;

  constructor(
    private readonly membership: ContainerMembership,
    targets: Targets,
  ) {
    this.lists = targets.lists;
    this.pointedAt = targets.pointedAt;
    this.targetWalks = new Walks(membership.core, this.lists);
  }

  get ids(): Int32Array {
    return (this.collected ??= new Int32Array(this.membership.core.capacity));
  }

  get column(): Int32Array {
    return (this.copies ??= this.copyTargets());
  }

  /** Reports that `entity` has just been linked to `target` or, if that is `NONE`, unlinked. */
  retargeted(entity: Entity, target: Entity): void {
    this.isStale = true;
    this.size += target === NONE ? -1 : 1;
    if (this.copies !== undefined) this.copies[entity] = target;
    if (this.lists.counts[target] === 1) this.targetWalks.arrived(target);
  }

  refresh(): void {
    if (this.isStale) this.copyTo(this.ids, 0);
    this.isStale = false;
  }

  /** Writes the members to `out`: the trees in ascending order of root, and each depth first. */
  copyTo(out: EntityArray, offset: number): void {
    const { lists, membership, pointedAt } = this;
    for (let word = 0; word <= membership.core.entities.highest >>> 5; word++) {
      for (let rest = pointedAt.bits[word]; rest !== 0; rest &= rest - 1) {
        const root = (word << 5) + lowestBit(rest);
        if (lists.owners[root] !== NONE) continue;
        for (let e = lists.first(root); e !== NONE; e = lists.nextInTree(root, e))
          out[offset++] = e;
      }
    }
  }

  eachTarget<Arg>(visit: Visitor<Arg>, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { targetWalks, pointedAt } = this;
    const walk = targetWalks.open(NONE);
    try {
      for (let word = 0, last = pointedAt.core.entities.highest >>> 5; word <= last; word++) {
        for (
          let rest = pointedAt.bits[word];
          rest !== 0;
          rest &= (rest - 1) & pointedAt.bits[word]
        ) {
          const target = (word << 5) + lowestBit(rest);
          if (!targetWalks.isNew(walk, target) && visit(target, arg) === STOP) return;
        }
      }
    } finally {
      targetWalks.close(walk);
    }
  }

  /** Call after the lists have been carried. */
  transferState(stream: StateStream): void {
    this.size = stream.integer(this.size);
    if (!stream.isRestoring) return;
    this.isStale = true;
    const { copies } = this;
    const { owners } = this.lists;
    for (let e = 1; copies !== undefined && e < stream.rows; e++) copies[e] = owners[e];
  }

  check(): void {
    const { copies, lists, membership } = this;
    for (let e = 1; copies !== undefined && e <= membership.core.entities.highest; e++) {
      if (copies[e] === lists.owners[e]) continue;
      broken(membership.label, `targets was written directly for entity ${e}, but needs link`);
    }
  }

  private copyTargets(): Int32Array {
    const { capacity, entities } = this.membership.core;
    const copies = new Int32Array(capacity + 1);
    copies.set(this.lists.owners.subarray(0, entities.highest + 1));
    return copies;
  }
}
