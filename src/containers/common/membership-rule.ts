import { fail } from "../../base/errors.js";
import type { Store } from "../../world/components/store.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { Filter } from "../../world/membership/filter.js";
import type { Membership, Participant } from "../../world/membership/membership.js";
import { clauseOf, type Term } from "../../world/membership/terms.js";
import type { ContainerMembership } from "./context.js";

/**
 * Something that a container reads: the field at `slot` of a component or, with no `slot`, all its
 * fields.
 */
export interface KeyInput {
  readonly store: Store;
  readonly slot?: number;
}

/**
 * Decides which entities may be in a container: those that have the components of its key, and
 * match its `where`. It also has the world erase each member that stops meeting those conditions.
 */
export class MembershipRule {
  /** Whether there is a `where`, so that each entity that starts to match is inserted too. */
  readonly isAutomatic: boolean;
  /** The components of the key. */
  readonly components: readonly Membership[];
  private readonly filter: Filter;
  /** Set if one component alone decides, which is the common case and is quicker to test. */
  private readonly only: Membership | undefined;

  constructor(
    private readonly membership: ContainerMembership,
    readonly inputs: readonly KeyInput[],
    where: readonly Term[] | undefined,
  ) {
    this.isAutomatic = where !== undefined;
    this.components = inputs.map(({ store }) => store.membership);
    const terms = where?.map(clauseOf) ?? [];
    const filter = (this.filter = new Filter(membership.core, [...this.components, ...terms]));
    this.only = filter.inputs.length === 1 && terms.length === 0 ? filter.inputs[0] : undefined;
  }

  admits(entity: Entity): boolean {
    return this.only === undefined ? this.filter.test(entity) : this.only.has(entity);
  }

  check(entity: Entity): void {
    if (!this.admits(entity)) this.refuse(entity);
  }

  /**
   * Has the world apply the rule to a new container from now on. With a `where`, it first inserts
   * the entities that match already. If the container refuses one, the world is left untouched.
   */
  enforce(container: Participant): void {
    const { membership, filter, isAutomatic } = this;
    const { entities, watchers } = membership.core;
    membership.isTransient ||= filter.inputs.some((input) => input.isTransient);
    const matches: Entity[] = [];
    for (let e = 1; isAutomatic && e <= entities.highest; e++) {
      if (!filter.test(e)) continue;
      container.prepare(e, NONE);
      container.link(e);
      matches.push(e);
    }
    for (const e of matches) membership.add(e);
    watchers.addContainer(filter, container, isAutomatic);
  }

  private refuse(entity: Entity): never {
    const { label } = this.membership;
    const missing = this.components.find((component) => !component.has(entity));
    if (missing !== undefined) {
      fail(
        "MISSING_COMPONENT",
        `${label} reads ${missing.label}, which entity ${entity} does not have. Add that first.`,
      );
    }
    fail(
      "WHERE_MISMATCH",
      `Entity ${entity} does not match the where option of ${label}. ` +
        `Make it match, and it joins by itself.`,
    );
  }
}
