import { lowestBit } from "../../algorithms/bits.js";
import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, STOP, type Entity, type Visitor } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Targets } from "../../world/membership/targets.js";
import { Walks, type WalkContext } from "../../world/queries/walks.js";

/**
 * The safe walks that only a relation has: down a tree, up a tree, and over all targets.
 *
 * The tree walks follow the live links. An entity that moves takes its descendants along, so each
 * move is reported here, and the open walks are corrected. They nest strictly, so those of each
 * direction form a stack, with two numbers for each walk.
 */
export class RelationWalks {
  /** For each walk down: its root, and the next descendant to consider. */
  private readonly descents: number[] = [];
  private descentEnd = 0;
  /**
   * For each walk up: its start, and how many levels it may climb before it meets a changed link.
   */
  private readonly ascents: number[] = [];
  private ascentEnd = 0;
  private readonly lists: OwnedLists;
  private readonly pointedAt: Membership;
  /** Tells `eachTarget` which entities have become targets since it began. */
  private readonly targetWalks: Walks;

  constructor(core: WalkContext, targets: Targets) {
    this.lists = targets.lists;
    this.pointedAt = targets.pointedAt;
    this.targetWalks = new Walks(core, this.lists);
  }

  /**
   * `walks` are the relation's walks over siblings. They know which members have moved meanwhile.
   */
  eachDescendant<Arg>(walks: Walks, root: Entity, visit: Visitor<Arg>, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { descents, lists, descentEnd: at } = this;
    const walk = walks.open(NONE);
    descents[at] = root;
    descents[at + 1] = lists.first(root);
    this.descentEnd += 2;
    try {
      for (let e = descents[at + 1]; e !== NONE; e = descents[at + 1]) {
        const isNew = walks.isNew(walk, e);
        descents[at + 1] = isNew ? lists.nextPastSubtree(root, e) : lists.nextInTree(root, e);
        if (!isNew && visit(e, arg) === STOP) return;
      }
    } finally {
      this.descentEnd = at;
      walks.close(walk);
    }
  }

  /** It opens one of `walks` only so that no entity number is reused meanwhile. */
  eachAncestor<Arg>(walks: Walks, start: Entity, visit: Visitor<Arg>, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { ascents, lists, ascentEnd: at } = this;
    const walk = walks.open(NONE);
    ascents[at] = start;
    ascents[at + 1] = walks.core.capacity;
    this.ascentEnd += 2;
    try {
      for (let e = start, height = 0; height < ascents[at + 1]; height++) {
        e = lists.owners[e];
        if (e === NONE || visit(e, arg) === STOP) return;
      }
    } finally {
      this.ascentEnd = at;
      walks.close(walk);
    }
  }

  eachTarget<Arg>(visit: Visitor<Arg>, arg: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { targetWalks, pointedAt } = this;
    const walk = targetWalks.open(NONE);
    try {
      for (let word = 0, last = pointedAt.core.entities.highest >>> 5; word <= last; word++) {
        let rest = pointedAt.bits[word];
        while (rest !== 0) {
          const target = (word << 5) + lowestBit(rest);
          if (!targetWalks.isNew(walk, target) && visit(target, arg) === STOP) return;
          // Read the word again, since `visit` may have left later targets with no members.
          rest &= (rest - 1) & pointedAt.bits[word];
        }
      }
    } finally {
      targetWalks.close(walk);
    }
  }

  /**
   * Reports that `entity` is about to leave its place among its siblings. A walk down that was
   * about to visit it or a descendant steps past them all, unless the walk's whole tree is moving
   * too.
   */
  moving(entity: Entity): void {
    const { descents, lists } = this;
    for (let at = 0; at < this.descentEnd; at += 2) {
      const root = descents[at];
      if (lists.heightOver(descents[at + 1], entity) >= 0 && lists.heightOver(root, entity) < 0) {
        descents[at + 1] = lists.nextPastSubtree(root, entity);
      }
    }
  }

  /** Reports that `entity` is about to be linked to `target`. It has no target at this point. */
  arriving(entity: Entity, target: Entity): void {
    if (this.ascentEnd !== 0) this.endAscentsAt(entity);
    if (this.lists.counts[target] === 0) this.targetWalks.arrived(target);
  }

  /** Reports that `entity` is about to lose its target. */
  leaving(entity: Entity): void {
    if (this.descentEnd !== 0) this.moving(entity);
    if (this.ascentEnd !== 0) this.endAscentsAt(entity);
  }

  /** Makes each walk up that would pass through `entity` end there. */
  private endAscentsAt(entity: Entity): void {
    const { ascents, lists } = this;
    for (let at = 0; at < this.ascentEnd; at += 2) {
      const height = lists.heightOver(ascents[at], entity);
      if (height >= 0 && height < ascents[at + 1]) ascents[at + 1] = height;
    }
  }
}
