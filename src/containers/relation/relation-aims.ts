import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Aims } from "../../world/queries/target-term.js";
import { Turn, type TurnSteps } from "../../world/transactions/target-change.js";
import type { Linkage } from "../common/internals.js";
import { BACK_OF, BEFORE } from "./places.js";
import type { RelationStructure } from "./relation-structure.js";
import type { Siblings } from "./siblings.js";

/** Gives the members of a relation their targets, in a way that the terms for one target can follow. */
export class RelationAims implements Aims, TurnSteps {
  readonly membership: Membership;
  readonly turn: Turn;
  private readonly lists: OwnedLists;

  constructor(
    private readonly linkage: Linkage<RelationStructure>,
    private readonly siblings: Siblings,
  ) {
    this.membership = linkage.membership;
    this.turn = new Turn(linkage.core, linkage.label, this);
    this.lists = linkage.structure.lists;
  }

  /** Links an entity on one side of `anchor`, or moves it there. */
  place(entity: Entity, side: number, anchor: Entity): void {
    const { linkage } = this;
    const isMember = linkage.isRelinking(entity);
    if (side < BEFORE) linkage.core.entities.checkAlive(anchor, linkage.label);
    else linkage.checkMember(anchor);
    if (isMember) this.turn.run(entity, side | anchor);
    else linkage.place(entity, side | anchor);
  }

  aimsAt(member: Entity, target: Entity): boolean {
    const owner = this.lists.owners[member];
    const isPlanned = owner === NONE || this.turn.isPlanned(member);
    return (isPlanned ? this.linkage.structure.target : owner) === target;
  }

  count(target: Entity): number {
    return this.lists.counts[target];
  }

  copyMembers(target: Entity, out: Int32Array, offset: number): void {
    for (let e = this.lists.first(target); e !== NONE; e = this.lists.next(e)) out[offset++] = e;
  }

  enrol(entity: Entity, target: Entity): void {
    this.place(entity, BACK_OF, target);
  }

  prepareTurn(entity: Entity, place: number): void {
    this.linkage.structure.prepare(entity, place);
  }

  commitTurn(entity: Entity): void {
    const { linkage, lists } = this;
    const former = lists.owners[entity];
    // An observer has unlinked it meanwhile, which is the later word.
    if (former === NONE) return;
    const { target, successor } = linkage.structure;
    if (target === former) return this.siblings.turnTo(target).move(entity, successor);
    linkage.relink(entity);
    linkage.shortcut.noteDeparture(entity);
  }
}
