import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { broken, fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { DYING } from "../../world/entities/entities.js";
import { MAX_ENTITY, NONE, type Entity } from "../../world/entities/entity.js";
import type { TargetPolicy } from "../../world/membership/membership.js";
import { Targets } from "../../world/membership/targets.js";
import type { ContainerMembership } from "../common/context.js";
import type { HealthReport, Structure } from "../common/structure.js";
import { RelationArrays } from "./relation-arrays.js";
import { RelationWalks } from "./relation-walks.js";

// A "place" in a relation is one integer. Its low bits are an entity, the anchor, and its high bits
// are one of these four sides, which says where to go with respect to the anchor.
/** Last among the anchor's members. It is 0, so that a bare target is a place too. */
export const BACK_OF = 0;
/** First among the anchor's members. */
export const FRONT_OF = 0x1000000;
/** Just before the anchor, as its sibling. */
export const BEFORE = 0x2000000;
/** Just after the anchor, as its sibling. */
export const AFTER = 0x3000000;

const anchorOf = (place: number): Entity => place & MAX_ENTITY;
const sideOf = (place: number): number => place & ~MAX_ENTITY;

/**
 * The links of a relation: for each target, a list of its members. A member may be a target too,
 * and cycles are refused, so the lists form a forest.
 */
export class RelationStructure implements Structure {
  readonly savedAs = "relation";
  readonly lists: OwnedLists;
  readonly arrays: RelationArrays;
  readonly relationWalks: RelationWalks;
  private readonly targets: Targets;
  /** The target of the prepared entity. */
  target = NONE;
  /**
   * The sibling that the prepared entity goes before, or `NONE`. It is never that entity itself.
   */
  successor = NONE;

  constructor(
    private readonly membership: ContainerMembership,
    policy: TargetPolicy,
  ) {
    const { core, label } = membership;
    this.targets = new Targets(core, label, policy, (entity, errors) =>
      core.mutator.forceRemove(entity, membership, errors),
    );
    this.lists = this.targets.lists;
    this.arrays = new RelationArrays(this.targets);
    this.relationWalks = new RelationWalks(core, this.targets);
  }

  first(target: Entity): Entity {
    return this.lists.first(target);
  }

  last(target: Entity): Entity {
    return this.lists.last(target);
  }

  next(entity: Entity): Entity {
    return this.lists.next(entity);
  }

  prev(entity: Entity): Entity {
    return this.lists.prev(entity);
  }

  prepare(entity: Entity, place: number): void {
    const { core, label } = this.membership;
    const target = sideOf(place) < BEFORE ? anchorOf(place) : this.targetBeside(anchorOf(place));
    core.entities.checkAlive(target, label);
    if (core.entities.is(target, DYING)) {
      fail("DEAD_ENTITY", `${label}: entity ${target} is being destroyed. Link to another target.`);
    }
    if (this.lists.heightOver(target, entity) >= 0) {
      fail(
        "RELATION_CYCLE",
        `${label}: linking entity ${entity} to entity ${target} would make it its own ancestor. ` +
          `Choose a target outside its tree, or unlink entity ${target} first.`,
      );
    }
    this.target = target;
    this.successor = sideOf(place) === BACK_OF ? NONE : this.successorAt(entity, place);
  }

  link(entity: Entity): void {
    this.relationWalks.arriving(entity, this.target);
    this.targets.point(entity, this.target, this.successor);
    this.arrays.noteTarget(entity, this.target);
  }

  unlink(entity: Entity): void {
    this.relationWalks.leaving(entity);
    this.targets.point(entity, NONE);
    this.arrays.noteTarget(entity, NONE);
  }

  transferState(stream: StateStream): void {
    this.targets.transferState(stream);
    this.arrays.transferState(stream);
  }

  reportHealth(): HealthReport {
    const { highest } = this.membership.core.entities;
    return { label: "longest list", value: this.lists.longest(highest) };
  }

  check(): void {
    const { lists, membership } = this;
    this.targets.check();
    this.arrays.check();
    // Search down from every entity that has no target. That misses only those in or under a cycle.
    const reached: Entity[] = [];
    for (let e = 1; e <= membership.core.entities.highest; e++) {
      if (membership.has(e) !== (lists.owners[e] !== NONE)) {
        broken(membership.label, `it is unsure whether entity ${e} has a target`);
      }
      if (!membership.has(e)) reached.push(e);
    }
    for (const target of reached) {
      for (let e = lists.first(target); e !== NONE; e = lists.next(e)) reached.push(e);
    }
    if (reached.length !== membership.core.entities.highest)
      broken(membership.label, "it has a cycle");
  }

  /** The target of `sibling`, which was a member when the call began. */
  private targetBeside(sibling: Entity): Entity {
    const target = this.lists.owners[sibling];
    if (target !== NONE) return target;
    fail(
      "NOT_A_MEMBER",
      `${this.membership.label}: an observer has unlinked entity ${sibling}, so nothing can go ` +
        `beside it. Use link, which needs no sibling.`,
    );
  }

  /** The sibling that `entity` goes before, for any side but `BACK_OF`. */
  private successorAt(entity: Entity, place: number): Entity {
    const anchor = anchorOf(place);
    const side = sideOf(place);
    const at =
      side === FRONT_OF ? this.first(anchor) : side === BEFORE ? anchor : this.next(anchor);
    return at === entity ? this.next(entity) : at;
  }
}
