import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { TargetIndex } from "../../world/queries/target-query.js";
import { TargetChange } from "../../world/transactions/target-change.js";
import type { ContainerInternals } from "../common/container-internals.js";
import { BACK_OF, BEFORE } from "./places.js";
import type { RelationStructure } from "./relation-structure.js";
import type { Siblings } from "./siblings.js";

/** Gives the members of a relation their targets, in a way that the terms for one target can follow. */
export class RelationAims implements TargetIndex {
  readonly membership: Membership;
  readonly targetChange: Retargeting;
  private readonly lists: OwnedLists;

  constructor(
    private readonly internals: ContainerInternals<RelationStructure>,
    siblings: Siblings,
  ) {
    this.membership = internals.membership;
    this.targetChange = new Retargeting(internals, siblings);
    this.lists = internals.structure.lists;
  }

  /** Links an entity on one side of `anchor`, or moves it there. */
  place(entity: Entity, side: number, anchor: Entity): void {
    const { internals } = this;
    const isMember = internals.isRelinking(entity);
    if (side < BEFORE) internals.core.entities.checkAlive(anchor, internals.label);
    else internals.checkMember(anchor);
    if (isMember) this.targetChange.run(entity, side | anchor);
    else internals.place(entity, side | anchor);
  }

  hasTarget(member: Entity, target: Entity): boolean {
    const owner = this.lists.owners[member];
    const isPlanned = owner === NONE || this.targetChange.isPlanned(member);
    return (isPlanned ? this.internals.structure.target : owner) === target;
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
    private readonly internals: ContainerInternals<RelationStructure>,
    private readonly siblings: Siblings,
  ) {
    super(internals.core, internals.label);
  }

  /** Observers may run first. If one of them moves the entity itself, its move replaces this one. */
  run(entity: Entity, place: number): void {
    const { internals, membership } = this;
    if (membership.watchers.length !== 0) return internals.core.mutator.insert(entity, this, place);
    this.prepare(entity, place);
    this.commit(entity);
    membership.recordChange(entity);
  }

  displacedBy(): undefined {
    return undefined;
  }

  prepare(entity: Entity, place: number): void {
    this.internals.structure.prepare(entity, place);
  }

  protected commit(entity: Entity): void {
    const { internals } = this;
    const former = internals.structure.lists.owners[entity];
    // An observer has unlinked it meanwhile, which is the later word.
    if (former === NONE) return;
    const { target, successor } = internals.structure;
    if (target === former) return this.siblings.turnTo(target).move(entity, successor);
    internals.relink(entity);
    internals.fastPath.noteDeparture(entity);
  }
}
