import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, STOP, type Entity, type Visitor } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";

/**
 * The safe walks up and down a tree. They follow the live links, and are told of each entity that
 * leaves its place, since it takes its descendants along. They nest, so those that are open form two
 * stacks, with two numbers for each.
 */
export class TreeWalks {
  /** For each walk down: its root, and the next descendant to consider. */
  private readonly descents: number[] = [];
  private descentEnd = 0;
  /** For each walk up: its start, and how many links up from there are as they were. */
  private readonly ascents: number[] = [];
  private ascentEnd = 0;

  constructor(private readonly lists: OwnedLists) {}

  /** `walks` are those of the relation's lists, which know who has arrived since a walk began. */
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

  /** Reports that `entity` is about to leave its place among its siblings. */
  moving(entity: Entity): void {
    const { descents, lists } = this;
    for (let at = 0; at < this.descentEnd; at += 2) {
      const root = descents[at];
      if (lists.heightOver(descents[at + 1], entity) >= 0 && lists.heightOver(root, entity) < 0) {
        descents[at + 1] = lists.nextPastSubtree(root, entity);
      }
    }
  }

  /** Reports that `entity` is about to get its first target, or another. */
  arriving(entity: Entity): void {
    if (this.ascentEnd !== 0) this.cut(entity);
  }

  /** Reports that `entity` is about to lose its target. */
  leaving(entity: Entity): void {
    if (this.descentEnd !== 0) this.moving(entity);
    if (this.ascentEnd !== 0) this.cut(entity);
  }

  private cut(entity: Entity): void {
    const { ascents, lists } = this;
    for (let at = 0; at < this.ascentEnd; at += 2) {
      const height = lists.heightOver(ascents[at], entity);
      if (height >= 0 && height < ascents[at + 1]) ascents[at + 1] = height;
    }
  }
}
