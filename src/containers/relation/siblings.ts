import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { ContainerContext } from "../common/context.js";
import { attach, detach, type Reorderable } from "../list/reorder.js";
import { BACK, FRONT } from "../list/sequence-structure.js";
import type { RelationStructure } from "./relation-structure.js";

/**
 * Presents the members of one target as a list, so that a relation can sort, reverse and swap them
 * with the code of `List`. No entity's target changes, so nothing can refuse a move and no observer is
 * called. One object serves every target in turn.
 */
export class Siblings implements Reorderable {
  readonly core: ContainerContext;
  readonly label: string;
  readonly walks: Walks;
  readonly structure: Reorderable["structure"] = this;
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

  /** As `select`, but throws while the world is locked, since a sort may be using another target. */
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
