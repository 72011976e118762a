import { OwnedLists } from "../../algorithms/owned-lists.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../entities/entity.js";
import {
  Membership,
  type Dependents,
  type MembershipContext,
  type TargetPolicy,
} from "./membership.js";

/**
 * Lists the entities that point at each target, for one relation or `entity` field. Being pointed
 * at is a membership of the target, so destroying a target finds its dependents without a search.
 */
export class Targets implements Dependents {
  readonly lists: OwnedLists;
  /**
   * The targets whose lists are not empty. No query can name it, so its changes are not recorded.
   */
  readonly pointedAt: Membership;

  constructor(
    core: MembershipContext,
    label: string,
    readonly policy: TargetPolicy,
    readonly detach: Dependents["detach"],
  ) {
    this.lists = new OwnedLists(core.capacity + 1, core.capacity + 1, core.memory);
    this.pointedAt = new Membership(core, label);
    this.pointedAt.configure({ dependents: this });
  }

  first(target: Entity): Entity {
    return this.lists.first(target);
  }

  next(dependent: Entity): Entity {
    return this.lists.next(dependent);
  }

  /**
   * Points `dependent` at `target`, which may be `NONE`. It is listed before `at`, or else last.
   */
  point(dependent: Entity, target: Entity, at: Entity = NONE): void {
    const former = this.lists.owners[dependent];
    if (former !== NONE && this.lists.unlink(dependent) === 0)
      this.pointedAt.deleteUnjournaled(former);
    if (target !== NONE && this.lists.insert(target, at, dependent) === 1)
      this.pointedAt.addUnjournaled(target);
  }

  transferState(stream: StateStream): void {
    this.lists.transferState(stream, stream.rows);
    this.pointedAt.transferState(stream);
  }

  check(): void {
    const { lists, pointedAt } = this;
    let balance = 0;
    for (let e = 1; e <= pointedAt.core.entities.highest; e++) {
      if (!lists.isSound(e) || lists.counts[e] > 0 !== pointedAt.has(e)) {
        broken(pointedAt.label, `the list of those that point at entity ${e} is wrong`);
      }
      balance += lists.counts[e] - Number(lists.owners[e] !== NONE);
    }
    if (balance !== 0) broken(pointedAt.label, "an entity is missing from its target's list");
  }
}
