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
 * The members of one target at a time, as a list for the lists' algorithms to rearrange. No one's
 * target changes, so nothing can refuse a move and no observer hears of it.
 */
export class Siblings implements Reorderable {
  readonly core: ContainerContext;
  readonly label: string;
  readonly walks: Walks;
  readonly structure: Reorderable["structure"] = this;
  private readonly lists: OwnedLists;
  private target = NONE;
  private place = BACK;

  constructor(private readonly internals: ContainerInternals<RelationStructure>) {
    this.core = internals.core;
    this.label = internals.label;
    this.walks = internals.walks;
    this.lists = internals.structure.lists;
  }

  /** Turns to the list of `target`. Not while locked, when a sort may be at work on another. */
  of(target: Entity): this {
    this.core.lock.check();
    return this.turnTo(target);
  }

  turnTo(target: Entity): this {
    this.target = target;
    return this;
  }

  checkMember(entity: Entity): void {
    this.internals.checkMember(entity);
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
    const { forest, treeWalks } = this.internals.structure;
    treeWalks.moving(entity);
    forest.isStale = true;
    this.lists.unlink(entity);
  }
}
