import { lowestBit } from "../../algorithms/bits.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Targets } from "../../world/membership/targets.js";
import type { EntityArray } from "../../world/queries/query.js";

/**
 * The flat arrays that a relation offers to hot loops: `Relation.ids`, which lists its members with
 * parents first, and the column `Relation.targets`. Each is allocated when it is first asked for.
 */
export class RelationArrays {
  /** Whether a link has changed since `ids` was filled. */
  isStale = true;
  /**
   * How many entities are linked. This differs from the membership's size while a transaction is
   * being planned, which is when a key function may call `collect`.
   */
  size = 0;
  private collected: Int32Array | undefined = undefined;
  /**
   * A copy of each entity's target. Users get this, so that a stray write cannot corrupt the links.
   */
  private copies: Int32Array | undefined = undefined;

  constructor(private readonly targets: Targets) {}

  get ids(): Int32Array {
    return (this.collected ??= new Int32Array(this.targets.pointedAt.core.capacity));
  }

  get column(): Int32Array {
    return (this.copies ??= this.copyTargets());
  }

  /** Reports that `entity` has just been linked to `target` or, if that is `NONE`, unlinked. */
  noteTarget(entity: Entity, target: Entity): void {
    this.isStale = true;
    this.size += target === NONE ? -1 : 1;
    if (this.copies !== undefined) this.copies[entity] = target;
  }

  /** Brings `ids` up to date. */
  refresh(): void {
    if (this.isStale) this.copyTo(this.ids, 0);
    this.isStale = false;
  }

  /** Writes the members to `out`: the trees in ascending order of root, and each depth first. */
  copyTo(out: EntityArray, offset: number): void {
    const { lists, pointedAt } = this.targets;
    for (let word = 0; word <= pointedAt.core.entities.highest >>> 5; word++) {
      for (let rest = pointedAt.bits[word]; rest !== 0; rest &= rest - 1) {
        const root = (word << 5) + lowestBit(rest);
        if (lists.owners[root] !== NONE) continue;
        for (let e = lists.first(root); e !== NONE; e = lists.nextInTree(root, e)) {
          out[offset++] = e;
        }
      }
    }
  }

  /** Call this after the lists have been recorded or restored. */
  transferState(stream: StateStream): void {
    this.size = stream.integer(this.size);
    if (!stream.isRestoring) return;
    this.isStale = true;
    const { copies } = this;
    const { owners } = this.targets.lists;
    for (let e = 1; copies !== undefined && e < stream.rows; e++) copies[e] = owners[e];
  }

  check(): void {
    const { copies } = this;
    const { lists, pointedAt } = this.targets;
    for (let e = 1; copies !== undefined && e <= pointedAt.core.entities.highest; e++) {
      if (copies[e] === lists.owners[e]) continue;
      broken(pointedAt.label, `targets was written directly for entity ${e}, but needs link`);
    }
  }

  private copyTargets(): Int32Array {
    const { capacity, entities } = this.targets.pointedAt.core;
    const copies = new Int32Array(capacity + 1);
    copies.set(this.targets.lists.owners.subarray(0, entities.highest + 1));
    return copies;
  }
}
