import type { OwnedLists } from "../../algorithms/owned-lists.js";
import { broken, fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { DYING } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { TargetPolicy } from "../../world/membership/membership.js";
import { Targets } from "../../world/membership/targets.js";
import type { ContainerMembership } from "../common/context.js";
import type { Structure } from "../common/structure.js";
import { Forest } from "./relation-arrays.js";
import { anchorOf, BACK_OF, BEFORE, FRONT_OF, sideOf } from "./places.js";
import { TreeWalks } from "./relation-walks.js";

/** The lists of a relation, which form a forest. Its places are those of places.ts. */
export class RelationStructure implements Structure {
  readonly savedAs = "relation";
  readonly lists: OwnedLists;
  readonly forest: Forest;
  readonly treeWalks: TreeWalks;
  private readonly targets: Targets;
  /** The target of the prepared entity. */
  target = NONE;
  /** The member that it goes before, or `NONE`. It is never the entity itself. */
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
    this.forest = new Forest(membership, this.targets);
    this.treeWalks = new TreeWalks(this.lists);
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
    this.treeWalks.arriving(entity);
    this.targets.point(entity, this.target, this.successor);
    this.forest.retargeted(entity, this.target);
  }

  unlink(entity: Entity): void {
    this.treeWalks.leaving(entity);
    this.targets.point(entity, NONE);
    this.forest.retargeted(entity, NONE);
  }

  transferState(stream: StateStream): void {
    this.targets.transferState(stream);
    this.forest.transferState(stream);
  }

  check(): void {
    const { lists, membership } = this;
    this.targets.check();
    this.forest.check();
    // Everything is reached from the roots, unless it hangs from a cycle.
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

  private targetBeside(sibling: Entity): Entity {
    const target = this.lists.owners[sibling];
    if (target !== NONE) return target;
    fail(
      "NOT_A_MEMBER",
      `${this.membership.label}: an observer has unlinked entity ${sibling}, so nothing can go ` +
        `beside it. Use link, which needs no sibling.`,
    );
  }

  private successorAt(entity: Entity, place: number): Entity {
    const anchor = anchorOf(place);
    const side = sideOf(place);
    const at =
      side === FRONT_OF ? this.first(anchor) : side === BEFORE ? anchor : this.next(anchor);
    return at === entity ? this.next(entity) : at;
  }
}
