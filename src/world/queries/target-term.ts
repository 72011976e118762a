import { lowestBit } from "../../algorithms/bits.js";
import { NONE, type Entity } from "../entities/entity.js";
import { fail } from "../../base/errors.js";
import type { Filter } from "../membership/filter.js";
import { createShell, seal } from "../../base/internals.js";
import type { Membership } from "../membership/membership.js";
import type { isPlace } from "../spawn/parts.js";
import { QueryCache } from "./query-cache.js";
import type { LazyQuery } from "./lazy-query.js";
import type { SpawnDestination, Participant } from "../membership/watchers.js";
import { Formula, type Term } from "../membership/terms.js";
import { TargetQuery } from "./target-query.js";

/** Matches the entities that are linked to one target. As a part of a spawn, it links to it. */
export interface TargetTerm extends Term {
  /** Only in types. */
  readonly [isPlace]: true;
}

/** What the term for one target needs of a relation. A target here may be `NONE`, which has no members. */
export interface TargetIndex {
  /** Those that have any target. */
  readonly membership: Membership;
  /** How a member's targets change while it stays a member. */
  readonly targetChange: Participant;
  /** Whether a member has this target or, while a change to it is being planned, is going to. */
  hasTarget(member: Entity, target: Entity): boolean;
  count(target: Entity): number;
  /** Writes the members of `target` to `out`, in any order. */
  copyMembers(target: Entity, out: Int32Array, offset: number): void;
  /** Links an entity that is being spawned. It may throw, and calls no observer. */
  linkSpawned(entity: Entity, target: Entity): void;
}

/** The meaning of a `TargetTerm`. It holds a handle, so it never comes to mean another entity. */
export class TargetClause extends Formula implements SpawnDestination {
  override readonly target = this;
  readonly isAutomatic = false;
  readonly membership: Membership;
  readonly clauses: readonly Membership[];
  readonly key: string;
  readonly term: TargetTerm = Object.freeze(
    seal<TargetTerm>(createShell(), { clause: this, index: this }),
  );
  private queries: QueryCache | undefined = undefined;

  constructor(
    readonly aims: TargetIndex,
    private readonly handle: number,
  ) {
    super();
    this.membership = aims.membership;
    this.clauses = [aims.membership, aims.targetChange.membership];
    this.key = `${aims.membership.id}>${handle}`;
  }

  get cache(): QueryCache {
    return (this.queries ??= new QueryCache());
  }

  /** The target, or `NONE` once it is dead. */
  resolve(): Entity {
    return this.membership.core.entities.resolve(this.handle);
  }

  word(index: number, mask: number): number {
    const target = this.resolve();
    let word = 0;
    for (let rest = this.membership.bits[index] & mask; rest !== 0; rest &= rest - 1) {
      if (this.aims.hasTarget((index << 5) + lowestBit(rest), target)) word |= rest & -rest;
    }
    return target === NONE ? 0 : word;
  }

  /** Makes a query for a filter that requires this. */
  query(filter: Filter): LazyQuery {
    return new TargetQuery(filter, this);
  }

  receive(entity: Entity): void {
    const target = this.resolve();
    if (target !== NONE) return this.aims.linkSpawned(entity, target);
    fail(
      "DEAD_ENTITY",
      `${this.membership.label}: the target of this part is not alive. Call to(target) with one that is.`,
    );
  }

  check(): void {
    this.queries?.check();
  }
}

/** The terms of one relation. Each stays, with its queries, until its target's number has another. */
export class TargetTerms {
  private readonly clauses = new Map<Entity, TargetClause>();

  constructor(private readonly aims: TargetIndex) {}

  /** The term for an entity that is not alive matches nothing. */
  to(entity: Entity): TargetTerm {
    const { core, label } = this.aims.membership;
    const { entities } = core;
    const target = entities.accepts(entity, label) && entities.isAlive(entity) ? entity : NONE;
    const known = this.clauses.get(target);
    if (known?.resolve() === target) return known.term;
    const clause = new TargetClause(this.aims, target === NONE ? NONE : entities.handle(target));
    this.clauses.set(target, clause);
    return clause.term;
  }

  check(): void {
    for (const clause of this.clauses.values()) clause.check();
  }
}
