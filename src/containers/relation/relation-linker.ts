import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { TargetIndex } from "../../world/queries/target-query.js";
import { TargetChange } from "../../world/transactions/target-change.js";
import type { ContainerInternals } from "../common/container-internals.js";
import { BACK_OF, BEFORE, type RelationStructure } from "./relation-structure.js";
import type { Siblings } from "./siblings.js";

/** Links entities to targets in a relation. It is also the index that the `to(target)` terms read. */
export class RelationLinker implements TargetIndex {
  readonly membership: Membership;
  readonly targetChange: Retargeting;
  private readonly lists: OwnedLists;

  constructor(
    private readonly relation: ContainerInternals<RelationStructure>,
    siblings: Siblings,
  ) {
    this.membership = relation.membership;
    this.targetChange = new Retargeting(relation, siblings);
    this.lists = relation.structure.lists;
  }

  /** Links an entity, or moves a member. `side` is `BACK_OF`, `FRONT_OF`, `BEFORE` or `AFTER`. */
  place(entity: Entity, side: number, anchor: Entity): void {
    const { relation } = this;
    const isMember = relation.isRelinking(entity);
    if (side < BEFORE) relation.core.entities.checkAlive(anchor, relation.label);
    else relation.checkMember(anchor);
    if (isMember) this.targetChange.run(entity, side | anchor);
    else relation.place(entity, side | anchor);
  }

  hasTarget(member: Entity, target: Entity): boolean {
    const owner = this.lists.owners[member];
    // A member with no owner is joining in the transaction that is being planned. It and a member
    // that is being retargeted both count as having the prepared target.
    const isPlanned = owner === NONE || this.targetChange.isPlanned(member);
    return (isPlanned ? this.relation.structure.target : owner) === target;
  }

  count(target: Entity): number {
    return this.lists.counts[target];
  }

  copyMembers(target: Entity, out: Int32Array, offset: number): void {
    for (let e = this.lists.first(target); e !== NONE; e = this.lists.next(e)) out[offset++] = e;
  }

  linkSpawned(entity: Entity, target: Entity): void {
    this.place(entity, BACK_OF, target);
  }
}

/** Moves a member of a relation to another target, or to another place among its siblings. */
class Retargeting extends TargetChange {
  constructor(
    private readonly relation: ContainerInternals<RelationStructure>,
    private readonly siblings: Siblings,
  ) {
    super(relation.core, relation.label);
  }

  /** Observers may run before the move. If one of them moves the same entity, that move replaces this. */
  run(entity: Entity, place: number): void {
    const { relation, membership } = this;
    if (membership.watchers.length !== 0) return relation.core.mutator.insert(entity, this, place);
    this.prepare(entity, place);
    this.commit(entity);
    membership.recordChange(entity);
  }

  /** The entity stays in the relation, and leaves nothing else. */
  displacedBy(): undefined {
    return undefined;
  }

  prepare(entity: Entity, place: number): void {
    this.relation.structure.prepare(entity, place);
  }

  protected commit(entity: Entity): void {
    const { relation } = this;
    const former = relation.structure.lists.owners[entity];
    // An observer has unlinked it meanwhile. That is the later change, so it stands.
    if (former === NONE) return;
    const { target, successor } = relation.structure;
    if (target === former) return this.siblings.select(target).move(entity, successor);
    relation.relink(entity);
    // A cursor belongs to one list of siblings, so a change of target makes it stale.
    relation.fastPath.noteDeparture(entity);
  }
}
