import type { OwnedLists } from "../links/owned-lists.js";
import { DYING } from "../world/entities.js";
import { NONE, type Entity } from "../world/entity.js";
import { broken, fail } from "../world/errors.js";
import type { Membership } from "../world/membership.js";
import type { TargetPolicy } from "../world/roles.js";
import { Targets } from "../world/targets.js";
import type { Structure } from "./structure.js";

/** The lists of a relation, which form a forest. An entity's place is its target. */
export class RelationStructure implements Structure {
  readonly lists: OwnedLists;
  private readonly targets: Targets;
  /** The target of the prepared entity. */
  target = NONE;

  constructor(
    private readonly membership: Membership,
    policy: TargetPolicy,
  ) {
    const { core, label } = membership;
    this.targets = new Targets(core, label, policy, (entity, errors) =>
      core.changes.expel(entity, membership, errors),
    );
    this.lists = this.targets.lists;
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

  prepare(entity: Entity, target: Entity): void {
    const { core, label } = this.membership;
    core.entities.checkAlive(target, label);
    if (core.entities.is(target, DYING)) {
      fail("DEAD_ENTITY", `${label}: entity ${target} is being destroyed. Link to another target.`);
    }
    if (this.isWithin(target, entity)) {
      fail(
        "RELATION_CYCLE",
        `${label}: linking entity ${entity} to ${target} would make it its own ancestor. ` +
          `Choose a target outside its tree, or unlink ${target} first.`,
      );
    }
    this.target = target;
  }

  link(entity: Entity): void {
    this.targets.point(entity, this.target);
  }

  unlink(entity: Entity): void {
    this.targets.point(entity, NONE);
  }

  check(): void {
    const { lists, membership } = this;
    this.targets.check();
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

  /** Whether `entity` is `root`, or descends from it. */
  private isWithin(entity: Entity, root: Entity): boolean {
    // No descendant lies deeper than the tree is large, so step through the tree while climbing.
    for (let other = root; entity !== NONE && entity !== root; entity = this.lists.owners[entity]) {
      other = this.lists.nextInTree(root, other);
      if (other === NONE) return false;
    }
    return entity === root;
  }
}
