import { GapSet } from "../../algorithms/gap-set.js";
import type { Entity } from "../entities/entity.js";
import { Walks, type Walk } from "./walks.js";

/**
 * The walks of a query for one target. A game may have thousands of those, so each walk lists the
 * members that arrive during it, in place of a time for every entity.
 */
export class SparseWalks extends Walks {
  /** Made at the first arrival, which most queries never see. */
  private newcomers: Map<Walk, GapSet> | undefined = undefined;

  override close(walk: Walk): void {
    this.newcomers?.get(walk)?.clear();
    super.close(walk);
  }

  override isNew(walk: Walk, entity: Entity): boolean {
    return this.newcomers?.get(walk)?.has(entity) === true;
  }

  override arrived(entity: Entity): void {
    for (let i = 0; i < this.count; i++) {
      const newcomers = this.newcomersOf(this.pool[i]);
      if (!newcomers.has(entity)) newcomers.add(entity);
    }
  }

  private newcomersOf(walk: Walk): GapSet {
    this.newcomers ??= new Map();
    let newcomers = this.newcomers.get(walk);
    if (newcomers === undefined) this.newcomers.set(walk, (newcomers = new GapSet()));
    return newcomers;
  }
}
