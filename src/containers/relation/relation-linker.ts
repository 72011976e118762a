import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { TargetIndex } from "../../world/queries/target-query.js";
import type { Walks } from "../../world/queries/walks.js";
import { TargetChange } from "../../world/transactions/target-change.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { ContainerContext } from "../common/context.js";
import { attach, detach, Sorter, type Reorderable } from "../list/reorder.js";
import { BACK, FRONT } from "../list/sequence-structure.js";
import { BACK_OF, BEFORE, type RelationStructure } from "./relation-structure.js";

/**
 * Links entities to targets in a relation. It is also the index that the `to(target)` terms read.
 */
export class RelationLinker implements TargetIndex {
  readonly membership: Membership;
  readonly targetChange: Retargeting;
  readonly siblings: Siblings;
  private readonly lists: OwnedLists;

  constructor(private readonly relation: ContainerInternals<RelationStructure>) {
    this.siblings = new Siblings(relation);
    this.membership = relation.membership;
    this.targetChange = new Retargeting(relation, this.siblings);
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

  /**
   * Observers may run before the move. If one of them moves the same entity, that move replaces
   * this.
   */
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

/**
 * Presents the members of one target as a list, so that a relation can sort, reverse and swap them
 * with the code of `List`. No entity's target changes, so nothing can refuse a move and no observer
 * is called. One object serves every target in turn.
 */
class Siblings implements Reorderable {
  readonly core: ContainerContext;
  readonly label: string;
  readonly walks: Walks;
  readonly structure: Reorderable["structure"] = this;
  readonly sorter: Sorter = new Sorter(this);
  private readonly lists: OwnedLists;
  /** The target whose members it presents now. */
  private target = NONE;
  /** Where the prepared member goes, encoded as a place in a `List` is. */
  private place = BACK;

  constructor(private readonly relation: ContainerInternals<RelationStructure>) {
    this.core = relation.core;
    this.label = relation.label;
    this.walks = relation.walks;
    this.lists = relation.structure.lists;
  }

  /**
   * As `select`, but throws while the world is locked, since a sort may be using another target.
   */
  of(target: Entity): this {
    this.core.lock.check();
    return this.select(target);
  }

  select(target: Entity): this {
    this.target = target;
    return this;
  }

  checkMember(entity: Entity): void {
    this.relation.checkMember(entity);
    const target = this.lists.owners[entity];
    if (target === this.target) return;
    fail(
      "NOT_A_MEMBER",
      `${this.label}: entity ${entity} is linked to ${target}, not to ${this.target}, and only ` +
        `siblings can swap. Move it with link, insertBefore or insertAfter.`,
    );
  }

  move(entity: Entity, place: number): void {
    detach(this, entity);
    attach(this, entity, place);
  }

  first(): Entity {
    return this.lists.first(this.target);
  }

  next(entity: Entity): Entity {
    return this.lists.next(entity);
  }

  prepare(_entity: Entity, place: number): void {
    this.place = place;
  }

  link(entity: Entity): void {
    const { place } = this;
    const at = place >= 0 ? place : place === FRONT ? this.first() : this.next(~place);
    this.lists.insert(this.target, at, entity);
  }

  unlink(entity: Entity): void {
    const { arrays, relationWalks } = this.relation.structure;
    relationWalks.moving(entity);
    arrays.isStale = true;
    this.lists.unlink(entity);
  }
}
