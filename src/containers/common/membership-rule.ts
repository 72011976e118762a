import { fail } from "../../base/errors.js";
import type { Store } from "../../world/components/store.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { Filter } from "../../world/membership/filter.js";
import type { Membership, Participant } from "../../world/membership/membership.js";
import { clauseOf, type Term } from "../../world/membership/terms.js";
import type { ContainerContext } from "./context.js";

/** Who may be in a container: those that have its key's components, and match its `where`. */
export class MembershipRule {
  readonly isAutomatic: boolean;
  private readonly filter: Filter;
  /** The one component that decides, which is the common case. */
  private readonly only: Membership | undefined;

  constructor(
    private readonly core: ContainerContext,
    private readonly label: string,
    private readonly stores: readonly Store[],
    where: readonly Term[] | undefined,
  ) {
    this.isAutomatic = where !== undefined;
    const terms = where?.map(clauseOf) ?? [];
    this.filter = new Filter(core, [...stores.map((store) => store.membership), ...terms]);
    const { inputs } = this.filter;
    this.only = inputs.length === 1 && terms.length === 0 ? inputs[0] : undefined;
  }

  admits(entity: Entity): boolean {
    return this.only === undefined ? this.filter.test(entity) : this.only.has(entity);
  }

  check(entity: Entity): void {
    if (!this.admits(entity)) this.refuse(entity);
  }

  /**
   * Has the world keep a new container in step, starting with the entities that match now. If the
   * container refuses one of them, the world is left untouched.
   */
  enforce(index: Participant): void {
    const { core, filter, isAutomatic } = this;
    index.membership.isTransient ||= filter.inputs.some((input) => input.isTransient);
    const matches: Entity[] = [];
    for (let e = 1; isAutomatic && e <= core.entities.highest; e++) {
      if (!filter.test(e)) continue;
      index.prepare(e, NONE);
      index.link(e);
      matches.push(e);
    }
    for (const e of matches) index.membership.add(e);
    core.watchers.addContainer(filter, index, isAutomatic);
  }

  /** The components of the key, if those alone decide. */
  needs(): Store["membership"][] | undefined {
    return this.isAutomatic ? undefined : this.stores.map((store) => store.membership);
  }

  private refuse(entity: Entity): never {
    const missing = this.stores.find((store) => !store.membership.has(entity));
    if (missing !== undefined) {
      fail(
        "MISSING_COMPONENT",
        `${this.label} reads ${missing.membership.label}, which entity ${entity} does not have. ` +
          `Add that first.`,
      );
    }
    fail(
      "WHERE_MISMATCH",
      `Entity ${entity} does not match the where option of ${this.label}. ` +
        `Make it match, and it joins by itself.`,
    );
  }
}
